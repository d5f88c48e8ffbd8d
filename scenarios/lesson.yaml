# This lesson speaks with espeak-ng. The manual's page on speech says how to get a better voice.
title: A day's ploughing
theme: {base: light, footer: A day's ploughing, numbers: true}
transition: fade
require: [{step: slides, lasts: 20s}]
play:
  - {audio: ../media/theme.ogg, async: true, repeat: forever, volume: -6dB, duck: -12dB}
  - {id: slides, deck: lesson.md}
  - show: [{slide: "# The plough is twice as wide. How long does it take now?"}]
    at_least: 0.5s
    choose:
      - {key: 1, label: '$T / 2$', score: 1, feedback: "# Right\nThe strip is half as long."}
      - {key: 2, label: '$2 T$', again: true, feedback: "# Not quite\nThe width is under the fraction bar."}
      - {key: 3, label: '$\sqrt{T}$', again: true, feedback: "# Not quite\nThe formula has no root in it."}
  - {slide: "# ${score} out of ${best}", say: Thank you for listening.}
