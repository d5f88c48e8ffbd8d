# A museum kiosk. It fills the screen, and only Ctrl+Shift+Q quits.
title: Farm tools kiosk
controls: kiosk
loop: true
theme: {background: "#2d1e26", color: "#fbeed2", accent: "#f0b04e"}
require: [{unattended: 40s}]
x-home: &home {label: Home}
x-tool: &tool {for: 5s, motion: in}

play:
  - {id: attract, video: ../media/ploughing.mp4, repeat: forever, until: next, caption: Touch the screen}

  # Half a minute without a touch, in any menu, leads back to the attract loop.
  - id: menu
    idle: 30s
    show: [{slide: "# On the farm\nWhat would you like to see?"}]
    choose:
      - {label: A day's ploughing, image: ../media/field.svg, again: true, play: [{video: ../media/ploughing.mp4, exit: *home}]}
      - label: The tools
        image: ../media/plough.svg
        again: true
        play:
          - id: tools
            exit: *home   # over this menu, and over all that it plays
            show: [{slide: "# The tools\nTouch one to hear about it"}]
            choose:
              - {label: Plough, image: ../media/plough.svg, again: true, play: [{<<: *tool, image: ../media/plough.svg, narration: ../media/plough.wav}]}
              - {label: Harrow, image: ../media/harrow.svg, again: true, play: [{<<: *tool, image: ../media/harrow.svg, narration: ../media/harrow.wav}]}
              - {label: Sickle, image: ../media/sickle.svg, again: true, play: [{<<: *tool, image: ../media/sickle.svg, narration: ../media/sickle.wav}]}
