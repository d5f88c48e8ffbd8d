play:
  - {id: one, color: red, for: 10s}
  - {id: two, text: A, until: next, expect: 20s}
  - {id: three, crossfade: 1s, sequence: [{wait: 30min}, {wait: 30min}]}
