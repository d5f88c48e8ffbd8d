play:
  - choose:
      - {key: a}
      - {key: A}  # error conflict
    default: c  # error bad-reference
  - choose:
      - {key: a, chance: 0.5}
      - {key: b, chance: 0.2}  # error bad-value
  - choose: [{key: a, again: true}]  # error never-ends
  - choose: [{key: a, again: true}, {key: b}]
    default: a  # error never-ends
  - for: 5s
    choose:
      - {key: a}
      - {key: b, play: [{wait: 1s, repeat: forever}]}  # error never-ends
