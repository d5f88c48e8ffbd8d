# The first example of Yim's paper, as the net that the paper draws. It plays like farm-tools.yaml.
title: Farm tools
require: [{ends_within: 8s}]
net:
  places:
    p1: start
    p2: {video: ../media/ploughing.avi, async: true, repeat: forever, size: [100%, 40%]}
    p3: {image: ../media/plough.bmp, at: [0, 40%]}
    p4: {audio: ../media/plough.wav, subtitles: ../media/plough.srt}
    p5: {image: ../media/harrow.bmp, at: [0, 40%]}
    p6: {audio: ../media/harrow.wav}
    p7: end
  transitions:
    t1: {in: [p1], out: [p2, p3, p4]}
    t2: {in: [p3, p4], out: [p5, p6]}
    t3: {in: [p2, p5, p6], out: [p7]}
