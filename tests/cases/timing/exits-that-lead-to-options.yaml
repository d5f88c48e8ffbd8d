# input 3=a 4=right 5=right 6=right 7=left 8=left 10=h 13=a 15=right 16=right 17=q
# lasts 20: menu 0-3, a 3-4, b 4-5, c 5-6, a 6-7, c 7-8, b 8-10, menu 10-13, a 13-15, b 15-16, c 16-17, bye 17-19, after 19-20
play:
  - at_least: 3s
    show: [{id: menu, text: Menu}]
    choose:
      - key: a
        again: true
        exit: &turn [{key: left, to: previous}, {key: right, to: next}, {key: h}, {key: q, to: leave}]
        # At 15s the page ends just as its exit is pressed, and the press comes first.
        play: [{id: a, wait: 2s}]
      - {key: z}
      - {again: true, exit: *turn, play: [{id: b, text: B, until: next}]}
      - {id: leave, play: [{id: bye, wait: 2s}]}
      - {key: c, again: true, exit: *turn, play: [{id: c, text: C, until: next}]}
  - {id: after, wait: 1s}
