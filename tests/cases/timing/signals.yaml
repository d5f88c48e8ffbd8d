# A kiosk takes no *next* for a signal, and one that nothing takes starts the count of `idle` again.
# input 1=next 2=door 3=bell 5=door 8=bell 30=next
# lasts 30: still 0-2, film 2-3, menu 3-12, last 12-30
controls: kiosk
signals: [door, bell]
play:
  - {id: still, text: A, until: door}
  - {id: film, wait: 9s, exit: {key: bell}}
  - idle: 4s
    sequence: [{id: menu, text: B, until: next}]
  - {id: last, text: C, until: next}
