# lasts 7: back 0-2, inner 0-2, a 0-2, back 2-7, inner 2-4, a 2-4
play:
  - repeat: 2
    for: 7s
    together:
      - {id: back, color: navy}
      - together:
          - {id: inner, text: Inner}
          - {id: a, wait: 2s}
