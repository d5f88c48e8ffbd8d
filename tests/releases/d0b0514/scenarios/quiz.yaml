# A quiz: answer with a key, a click on a button, or Tab and Enter. A wrong answer asks again, and only the first answer scores.
title: A quiz on farm tools
theme: light
transition: fade
require: [{step: result, lasts: 3s}]

x-wrong: &wrong [{slide: Look again, narration: ../media/wrong.wav, for: 1.5s}]
x-right: &right [{slide: "# Right!", narration: ../media/right.wav, for: 1.5s}]

play:
  # The music runs on unbroken, however long the answers take.
  - {audio: ../media/theme.ogg, async: true, repeat: forever, volume: -12dB, duck: -9dB, fade_out: 2s}

  - id: soil
    show:
      - slide: |
          # Which tool turns the soil over?
          ![](../media/plough.svg)
    expect: [2s, 4s, 6s, 15s]
    choose:
      - {key: a, label: The plough, score: 1, chance: 0.7, play: *right}
      - {key: b, label: The harrow, again: true, play: *wrong}
      - {key: c, label: The sickle, again: true, play: *wrong}

  - id: clods
    show:
      - slide: |
          # What does the harrow do?
          ![](../media/harrow.svg)
    expect: [2s, 4s, 8s, 20s]
    timeout: 30s   # with no answer by then, the default is taken, for no point
    default: b
    choose:
      - {key: a, label: It sows the seed in straight rows, again: true, chance: 0.3, play: *wrong}
      - key: b
        label: It breaks up the clods that the plough leaves
        score: 1
        play: [{image: ../media/harrow.svg, narration: ../media/harrow.wav, motion: in}]

  - {id: result, slide: "# ${score} out of ${best}\nThank you for playing", for: 3s}
