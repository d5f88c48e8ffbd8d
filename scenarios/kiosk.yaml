# A museum kiosk. It fills the screen, and only Ctrl+Shift+Q quits. Every wait has a timeout, so when a
# visitor walks away it finds its way back to the start.
title: Farm tools kiosk
controls: kiosk
loop: true
theme: {background: "#2d1e26", color: "#fbeed2", accent: "#f0b04e"}
transition: fade

x-tool: &tool {for: 5s, motion: in}

play:
  - {id: attract, video: ../media/ploughing.mp4, repeat: forever, until: next, timeout: 1min, caption: Touch the screen}

  - id: menu
    timeout: 30s
    show:
      - slide: |
          # Which tool would you like to hear about?
          ![The plough](../media/plough.svg)
          ![The harrow](../media/harrow.svg)
          ![The sickle](../media/sickle.svg)
    choose:
      - {label: Plough, again: true, play: [{<<: *tool, image: ../media/plough.svg, narration: ../media/plough.wav}]}
      - {label: Harrow, again: true, play: [{<<: *tool, image: ../media/harrow.svg, narration: ../media/harrow.wav}]}
      - {label: Sickle, again: true, play: [{<<: *tool, image: ../media/sickle.svg, narration: ../media/sickle.wav}]}
      - label: Finish
