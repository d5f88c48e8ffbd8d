# input 1=next 3=next 3=next 7=next 9=x
# lasts 14: a 0-3, b 3-7, c 7-9, d 9-14
# Too early; twice at one instant; at the timeout; and a key that ends nothing but is the last press.
play:
  - {id: a, text: A, until: next, at_least: 2s}
  - {id: b, text: B, until: next, timeout: 4s}
  - {id: c, text: C, until: next, expect: 1s}
  - {id: d, text: D, until: next}
