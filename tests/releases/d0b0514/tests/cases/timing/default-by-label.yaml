# lasts 3: first 1-3
play:
  - timeout: 1s
    default: A
    choose:
      - {label: A, key: b, play: [{id: first, wait: 2s}]}
      - {label: B, key: a, play: [{id: second, wait: 5s}]}
