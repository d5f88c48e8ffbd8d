# The first example of Yim's paper, as a script. It compiles to the net in farm-tools-net.yaml:
# 7 places and 3 transitions.
title: Farm tools
require: [{ends_within: 8s}]
play:
  - together:
      - video: ../media/ploughing.avi   # runs over both scenes and holds nothing up
        async: true
        repeat: forever
        size: [100%, 40%]
      - sequence:
          - together:
              - image: ../media/plough.bmp   # no length of its own: stays as long as its group
                at: [0, 40%]
              - audio: ../media/plough.wav
                subtitles: ../media/plough.srt
          - together:
              - image: ../media/harrow.bmp
                at: [0, 40%]
              - audio: ../media/harrow.wav
