# The hint should suggest `async` and `stop` for p2 and p6.
net:
  places:
    p1: start
    p2: {color: red, for: 1s}   # error deadlock
    p3: {wait: 1s}
    p4: {wait: 1s}
    p6: {color: blue, for: 1s}
    p7: end
  transitions:
    t1: {in: [p1], out: [p2, p3]}
    t2: {in: [p3], out: [p4]}
    t3: {in: [p4], out: [p7]}
    t5: {in: [p2], out: [p6]}
    t6: {in: [p6], out: [p2]}
