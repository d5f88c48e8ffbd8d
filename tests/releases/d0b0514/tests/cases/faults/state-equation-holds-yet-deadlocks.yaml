net:
  places:
    s: start
    a: {wait: 1s}
    b: {wait: 1s}   # error deadlock
    back: {wait: 1s}
    e: end
  transitions:
    t1: {in: [s], out: [a]}
    t2: {in: [a, back], out: [b]}
    t3: {in: [b], out: [back, e]}
