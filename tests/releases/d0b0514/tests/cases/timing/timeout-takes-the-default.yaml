# input 9=x
# lasts 5: show 0-3, b 3-5
play:
  - choose:
      - {key: a, play: [{id: a, wait: 1s}]}
      - {key: b, play: [{id: b, wait: 2s}]}
    show: [{id: show, wait: 1s, repeat: forever}]
    timeout: 3s
    default: B
