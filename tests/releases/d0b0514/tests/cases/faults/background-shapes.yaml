net:
  places:
    s: start
    a: {wait: 1s}
    x: {wait: 1s, async: true}  # error dead-end
    y: {wait: 1s, async: true}
    fork: {wait: 1s, async: true}  # error async-order
    left: {wait: 1s, async: true}
    right: {wait: 1s, async: true}
    e: end
  transitions:
    t1: {in: [s], out: [a, x, fork]}
    xy: {in: [x], out: [y]}
    yx: {in: [y], out: [x]}
    l: {in: [fork], out: [left]}
    r: {in: [fork], out: [right]}
    t2: {in: [a], stop: [fork, left, right], out: [e]}
