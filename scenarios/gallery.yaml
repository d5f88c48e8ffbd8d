# A sensor at the door starts three films on two machines, and the lights go down. The guide says how to start them.
title: Ploughing, three times
controls: kiosk
loop: true
stage: {size: [5760, 1080]}
screens:
  left: {size: [1920, 1080]}
  middle: {at: [1920, 0], size: [1920, 1080]}
  right: {at: [3840, 0], size: [1920, 1080]}
signals: [door]
require:
  - {whenever: dark, then: light, within: 5s}   # `dark` always ends, and so sends its `end`
  - {unattended: 10s}

play:
  # This sets the lights too, in case the leader was switched off in the dark.
  - {image: ../media/field.svg, fit: cover, until: door, send: /lights/house 1.0}
  - id: dark
    send: {start: /lights/house 0.1, end: /lights/house 1.0}
    together:
      - {video: ../media/ploughing.mp4, to: 4s, size: [1920, 1080]}
      - {video: ../media/ploughing.mp4, from: 1s, to: 5s, at: [1920, 0], size: [1920, 1080]}
      - {video: ../media/ploughing.mp4, from: 2s, at: [3840, 0], size: [1920, 1080]}
  # Visitors have time to leave before the door counts again.
  - {id: light, image: ../media/field.svg, fit: cover, for: 3s}
