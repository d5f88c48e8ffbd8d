# The seven relations between two intervals, three seconds each. A bar is on the stage while its
# step plays, and its place and width show when that is. Compare with `mpn timeline relations.yaml`.
title: The seven relations between intervals
stage: {background: "#2d1e26"}
require: [{apart: [before-a, before-b]}, {apart: [meets-a, meets-b]}]

x-name: &name {at: [0, 12%], size: [100%, 18%], style: {size: 64, bold: true, color: "#fbeed2"}}
x-a: &a {text: A, style: {size: 56, bold: true, color: "#2d1e26", background: "#f0b04e"}}
x-b: &b {text: B, style: {size: 56, bold: true, color: "#2d1e26", background: "#8fb8c9"}}

play:
  - together:
      - {<<: *name, text: A is before B}
      - {<<: *a, id: before-a, for: 1s, at: [160, 290], size: [320, 120]}
      - {<<: *b, id: before-b, after: before-a, delay: 1s, for: 1s, at: [800, 450], size: [320, 120]}
  - together:
      - {<<: *name, text: A meets B}
      - {<<: *a, id: meets-a, for: 1.5s, at: [160, 290], size: [480, 120]}
      - {<<: *b, id: meets-b, after: meets-a, for: 1.5s, at: [640, 450], size: [480, 120]}
  - together:
      - {<<: *name, text: A overlaps B}
      - {<<: *a, id: overlaps-a, for: 2s, at: [160, 290], size: [640, 120]}
      - {<<: *b, id: overlaps-b, delay: 1s, for: 2s, at: [480, 450], size: [640, 120]}
  - together:
      - {<<: *name, text: A is during B}
      - {<<: *a, id: during-a, delay: 1s, for: 1s, at: [480, 290], size: [320, 120]}
      - {<<: *b, id: during-b, for: 3s, at: [160, 450], size: [960, 120]}
  - together:
      - {<<: *name, text: A starts B}
      - {<<: *a, id: starts-a, for: 1.5s, at: [160, 290], size: [480, 120]}
      - {<<: *b, id: starts-b, for: 3s, at: [160, 450], size: [960, 120]}
  - together:
      - {<<: *name, text: A finishes B}
      - {<<: *a, id: finishes-a, delay: 1.5s, for: 1.5s, at: [640, 290], size: [480, 120]}
      - {<<: *b, id: finishes-b, for: 3s, at: [160, 450], size: [960, 120]}
  - together:
      - {<<: *name, text: A equals B}
      - {<<: *a, id: equals-a, for: 3s, at: [160, 290], size: [960, 120]}
      - {<<: *b, id: equals-b, for: 3s, at: [160, 450], size: [960, 120]}
