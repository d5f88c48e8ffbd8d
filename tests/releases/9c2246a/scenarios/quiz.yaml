# A quiz: answer with a key, a click on a button, or Tab and Enter. A wrong answer asks again.
title: A quiz on farm tools
stage: {background: "#2d1e26"}

x-question: &question {at: [0, 0], size: [100%, 15%], style: {size: 44, bold: true, color: "#fbeed2", background: "#2d1e26d9"}}
x-wrong: &wrong
  - for: 1.5s
    together:
      - {text: Look again, style: {size: 72, bold: true, color: "#e8927c"}}
      - audio: ../media/wrong.wav
x-right: &right
  - for: 1.5s
    together:
      - {text: Right!, style: {size: 96, bold: true, color: "#f0b04e"}}
      - audio: ../media/right.wav

play:
  # The music runs on unbroken, however long the answers take.
  - {audio: ../media/theme.ogg, async: true, repeat: forever, volume: -14dB, fade_out: 2s}

  - id: soil
    show:
      - image: ../media/plough.svg
      - {<<: *question, text: "Which tool turns the soil over?"}
    expect: [2s, 4s, 6s, 15s]
    choose:
      - {key: a, label: The plough, chance: 0.7, play: *right}
      - {key: b, label: The harrow, again: true, play: *wrong}
      - {key: c, label: The sickle, again: true, play: *wrong}

  - id: clods
    show:
      - image: ../media/harrow.svg
      - {<<: *question, text: "What does the harrow do?"}
    expect: [2s, 4s, 8s, 20s]
    timeout: 30s   # with no answer by then, the default is taken
    default: b
    choose:
      - {key: a, label: It sows the seed, again: true, chance: 0.3, play: *wrong}
      - key: b
        label: It breaks the clods
        play:
          - together:
              - image: ../media/harrow.svg
              - {audio: ../media/harrow.wav, delay: 0.3s}
              - {<<: *question, text: It breaks the clods}

  - for: 3s
    together:
      - {image: ../media/field.svg, fade_out: 1s}
      - {text: Well done, size: [100%, 50%], fade_out: 1s, style: {size: 96, bold: true, color: "#fbeed2"}}
