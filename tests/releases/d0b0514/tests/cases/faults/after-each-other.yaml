play:
  - together:
      - sequence:
          - {id: a, wait: 1s, after: d}   # error deadlock
          - {id: b, wait: 1s}
      - sequence:
          - {id: c, wait: 1s, after: b}
          - {id: d, wait: 1s}
