play:
  - {id: logo, text: Logo, async: true}
  - {repeat: 2, sequence: [{id: inside, wait: 1s}]}
  - {id: plain, wait: 1s}
  - {wait: 1s, after: logo}  # error bad-reference
  - {wait: 1s, after: inside}  # error bad-reference
  - together:
      - wait: 1s
      - {text: Still, after: plain}  # error bad-reference
  - sync: first
    together:
      - {id: rival, wait: 1s}
      - {wait: 1s, after: rival}  # error bad-reference
