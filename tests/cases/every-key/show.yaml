# Uses each key of the format, so that a pinned release holds them all to their meaning.
mpn: 1
title: Every key
loop: true
controls: talk
stage: {size: [640, 360], background: navy}
screens: {all: {at: [0, 0], size: [100%, 100%]}}
theme: {base: light, font: DejaVu Sans, heading_font: monospace, color: "#222", background: ivory, accent: teal}
transition: {kind: push, for: 0.3s, towards: up}
moved: {old/b.svg: pictures/a.svg}
settings:
  lang: {values: {en: English, fr: Français}, key: l, at: [0, 50%], keep: true}
signals: [door]
require:
  - {step: slide, lasts: 1s}
  - {apart: [plough, part]}
  - {unattended: 2min}
  - {reachable: [slide], presses: 1}
  - {if: slide, lasts: 1s}
  - {whenever: plough, then: slide, within: 2min}
  - {whenever: {press: z}, then: music, within: 1s}
x-caption: &caption {at: [0, 80%], size: [100%, 20%], layer: 2}
play:
  - {id: music, wave: ../../../media/right.wav, fex: true, repeat: forever, volume: -12dB, duck: 50%, channels: [2, 1], fade_in: 0.2, fade_out: 1s}
  - crossfade: 1s
    repeat: 2
    scene: false
    sequence:
      - id: plough
        together:
          - {bitmap: ../../../media/plough.bmp, fit: cover}
          - <<: *caption
            text: The plough
            style: {font: DejaVu Sans, size: 8%, color: gold, background: "#0008", bold: yes, italic: true, align: left, valign: bottom}
          - {audio: ../../../media/plough.wav, from: 0.5, to: 2.5s, subtitles: ../../../media/plough.srt}
      - {id: harrow, image: ../../../media/harrow.svg, for: 2s, at: [40, 20], size: [50%, 50%], fit: stretch, opacity: 80%}
  - sync: clock
    grace: 500ms
    together:
      - {id: clock, time: 1s}
      - {id: long, color: teal, for: 1min, delay: 0.25}
  - together:
      - {id: first, wait: 1s}
      - {id: second, color: red, for: 1s, after: first}
  - {pdf: ../../../media/talk.pdf, pages: "2-3, 5", notes_at: none, each: {for: 1s, opacity: 90%}}
  - {image: ../../../media/talk.pdf, page: 4, for: 1s}
  - {slide: "# Tools\n- Plough\n- Harrow", reveal: next, narration: ../../../media/right.wav, timeout: 1s}
  - {folder: pictures, order: shuffle, transition: dip, each: {for: 1s, motion: auto, fit: blur}}
  - image: ../../../media/plough.bmp
    for: 2s
    crop: [10%, 0, 50%, 100%]
    caption: The share
    animate: [{time: 50%, ease: both, at: [20, 10], size: [50%, 50%], crop: [0, 0, 100, 100], opacity: 0.5}]
  - {rows: ../tables/events.ods, sheet: Events, where: {code: '123'}, as: {text: '${row.title}', for: '${row.length}'}}
  - together:
      - {clock: "%H:%M", size: [30%, 20%]}
      - {ticker: [Plough, Harrow], speed: 0.2, for: 1s, at: [0, 80%]}
  - {id: part, include: part.yaml, exit: {key: door}, send: {start: [/a 1, /b 0.5], end: /c two}}
  - {id: slide, notes: Take your time, text: {en: Press, fr: Appuyez}, until: next, home: true, at_least: 1s, timeout: 20s, expect: [1s, 2s, 4s, 9s]}
  - id: question
    show: [{text: "Again?"}]
    timeout: 3s
    default: "No"
    idle: 10s
    exit: {key: h, label: Home, area: {at: [90%, 0], size: [10%, 10%]}}
    choose:
      - {key: y, label: "Yes", again: true, chance: 0.25, score: 2, at: [60%, 10%], size: [20%, 30%], image: pictures/a.svg, play: [{id: again, color: lime, for: 1s}], exit: [{key: n, to: refusal}, {key: m, set: {lang: fr}}]}
      - {id: refusal, label: "No", area: {at: [0, 0], size: [50%, 50%]}}
