# A half-minute tour of mpn. Move the mouse for the seek bar; press n for the net, ? for the keys.
title: A tour of mpn
stage: {size: [1280, 720], background: "#2d1e26"}

x-heading: &heading
  at: [0, 79%]
  size: [100%, 11%]
  style: {size: 46, bold: true, color: "#fbeed2"}
x-remark: &remark
  at: [0, 89%]
  size: [100%, 7%]
  style: {size: 26, color: "#f0b04e"}

play:
  # Music that holds nothing up: it repeats until the show ends, and fades out there.
  - {id: music, audio: ../media/theme.ogg, async: true, repeat: forever, volume: -11dB, fade_out: 3s}

  - id: title
    for: 5s
    together:
      - {image: ../media/field.svg, fade_out: 0.5s}
      - {text: mpn, at: [0, 6%], size: [100%, 26%], fade_out: 0.5s, style: {size: 132, bold: true, color: "#fbeed2"}}
      - text: Presentations that are proved to reach their end
        at: [0, 31%]
        size: [100%, 9%]
        delay: 0.8s
        fade_in: 1s
        fade_out: 0.5s
        style: {size: 36, color: "#fbeed2"}

  # Each picture has no length of its own, and stays as long as the voice beside it.
  - id: tools
    crossfade: 0.7s
    sequence:
      - together:
          - {image: ../media/plough.svg, fade_in: 0.5s}
          - {<<: *heading, text: The plough, fade_in: 0.5s}
          - {<<: *remark, text: A picture stays as long as its narration, fade_in: 0.5s}
          - {audio: ../media/plough.wav, delay: 0.6s}
      - together:
          - image: ../media/harrow.svg
          - {<<: *heading, text: The harrow}
          - {<<: *remark, text: When the voice ends a transition fires}
          - {audio: ../media/harrow.wav, delay: 0.6s}
      - together:
          - image: ../media/sickle.svg
          - {<<: *heading, text: The sickle}
          - {<<: *remark, text: "Pause, seek or rewind at any time"}
          - {audio: ../media/sickle.wav, delay: 0.6s}
      - together:
          - {video: ../media/ploughing.mp4, fade_out: 0.5s}
          - {text: "Video, sound, text and pictures, all on one clock", at: [0, 87%], size: [100%, 11%], fade_out: 0.5s,
             style: {size: 34, color: "#fbeed2"}}

  - id: proof
    for: 6.5s
    together:
      - {image: ../media/net.svg, fade_in: 0.5s, fade_out: 0.8s}
      - {<<: *heading, text: Every show is a Petri net, at: [0, 6%], fade_in: 0.5s, fade_out: 0.8s}
      - {<<: *heading, text: so mpn can prove that it will not hang, at: [0, 76%], delay: 1.2s, fade_in: 0.6s, fade_out: 0.8s,
         style: {size: 36, color: "#fbeed2"}}
      - {<<: *remark, text: "Start your own with:  mpn new show.yaml", at: [0, 87%], delay: 2.6s, fade_in: 0.6s, fade_out: 0.8s}
