stage: {size: [100, 100]}
net:
  places:
    begin: start
    timer: {wait: 2s}
    slow: {wait: 9s}
    day: {color: yellow, for: 0.5s, async: true}
    night: {color: black, for: 0.5s, async: true}
    finish: end
  transitions:
    open: {in: [begin], out: [timer, slow, day]}
    dusk: {in: [day], out: [night]}
    dawn: {in: [night], out: [day]}
    close: {in: [timer, slow], sync: first, grace: 0.25, stop: [day, night], out: [finish]}
