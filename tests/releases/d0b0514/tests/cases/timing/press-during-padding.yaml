# input 3=next
# lasts 10: back 0-10, hint 0-3
play:
  - for: 10s
    together:
      - {id: back, color: red}
      - {id: hint, text: Hint, async: true, until: next}
