# The hint should say to quote the colour.
play:
  - color: #ff0000   # error bad-value
    for: 2s
