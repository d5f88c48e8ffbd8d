# A museum kiosk. It fills the screen, and only Ctrl+Shift+Q quits. Every wait has a timeout, so when a
# visitor walks away it finds its way back to the start.
title: Farm tools kiosk
controls: kiosk
stage: {background: "#2d1e26"}
loop: true

x-heading: &heading {at: [0, 82%], size: [100%, 14%], style: {size: 46, bold: true, color: "#fbeed2"}}
x-name: &name {style: {size: 34, bold: true, color: "#fbeed2"}, size: [384, 64]}

play:
  - id: attract
    until: next
    timeout: 1min
    together:
      - {video: ../media/ploughing.mp4, repeat: forever}
      - {text: Touch the screen, at: [0, 86%], size: [100%, 13%], style: {size: 44, bold: true, color: "#fbeed2"}}

  - id: menu
    timeout: 30s
    default: Finish
    show:
      - {text: Touch a tool to hear about it, at: [0, 50], size: [100%, 90], style: {size: 48, color: "#f0b04e"}}
      - {image: ../media/plough.svg, at: [40, 190], size: [384, 216]}
      - {image: ../media/harrow.svg, at: [448, 190], size: [384, 216]}
      - {image: ../media/sickle.svg, at: [856, 190], size: [384, 216]}
      - {<<: *name, text: Plough, at: [40, 410]}
      - {<<: *name, text: Harrow, at: [448, 410]}
      - {<<: *name, text: Sickle, at: [856, 410]}
    choose:
      - key: 1
        area: {at: [40, 190], size: [384, 290]}
        again: true
        play:
          - together: [{image: ../media/plough.svg}, {<<: *heading, text: The plough}, {audio: ../media/plough.wav}, {wait: 5s}]
      - key: 2
        area: {at: [448, 190], size: [384, 290]}
        again: true
        play:
          - together: [{image: ../media/harrow.svg}, {<<: *heading, text: The harrow}, {audio: ../media/harrow.wav}, {wait: 5s}]
      - key: 3
        area: {at: [856, 190], size: [384, 290]}
        again: true
        play:
          - together: [{image: ../media/sickle.svg}, {<<: *heading, text: The sickle}, {audio: ../media/sickle.wav}, {wait: 5s}]
      - label: Finish
