signals:
  - door
  - left                                  # error bad-value
  - front door                            # error bad-value
  - door                                  # error bad-value
play:
  - {text: A, until: dor}                 # error bad-value
  - {wait: 1s, exit: {key: bell}}         # error bad-value
  - {wait: 1s, send: lights 1}            # error bad-value
  - {wait: 1s, send: [/a, "/b 0,5"]}      # error bad-value
  - {wait: 1s, send: {strat: /a}}         # error unknown-key
