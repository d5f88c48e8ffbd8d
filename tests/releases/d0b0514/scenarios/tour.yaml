# A half-minute tour of mpn. Move the mouse for the seek bar; press n for the net, ? for the keys.
title: A tour of mpn
theme: {background: "#2d1e26", color: "#fbeed2", accent: "#f0b04e"}
transition: fade
require: [{ends_within: 35s}]

play:
  # Music that holds nothing up. It dips under each voice, and fades out at the end.
  - {audio: ../media/theme.ogg, async: true, repeat: forever, volume: -6dB, duck: -9dB, fade_out: 3s}

  - slide: |
      # mpn
      Presentations that are proved to reach their end
    for: 3.5s

  - slide: |
      # Slides are Markdown
      - Each stays as long as its **narration**
      - Its points appear as the voice goes on
      - The music dips by itself

      ![The plough](../media/plough.svg)
    narration: ../media/plough.wav
    reveal: auto
    for: 7s

  - {image: ../media/harrow.svg, narration: ../media/harrow.wav, motion: in, caption: Pictures move slowly}
  - {image: ../media/sickle.svg, narration: ../media/sickle.wav, motion: right, caption: "Pause, seek or rewind at any time"}
  - {video: ../media/ploughing.mp4, caption: "Video, sound, text and pictures are all on one clock"}

  - slide: |
      # Every show is a Petri net
      ![So mpn can prove that it will not hang](../media/net.svg)
    for: 4.5s

  - slide: |
      # Start your own
      `mpn new show.yaml`
    for: 3s
