play:
  - together:
      - {text: Under}  # warning hidden
      - sequence: [{color: red, for: 1s}, {color: blue, for: 1s}]
  - together:
      - {text: Seen through the fade}
      - {color: red, for: 1s, fade_out: 0.2s}
  - until: next
    together:
      - {text: Seen if the viewer is slow}
      - {color: red, for: 1min}
      - {text: So is this, delay: 2min}
  - {text: Trailing, async: true, at: [-100%, 0], size: [50%, 50%]}  # warning off-stage
