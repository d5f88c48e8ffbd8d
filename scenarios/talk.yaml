# A talk: each slide waits for an arrow, a click or a presenter's remote. F5 fills the screen, and q quits.
# `expect` is [shortest, usual from, usual to, longest]. Try `mpn forecast talk.yaml --by 7min`.
title: Three tools that fed the world
controls: talk
stage: {background: "#2d1e26"}

x-heading: &heading {at: [0, 79%], size: [100%, 11%], style: {size: 46, bold: true, color: "#fbeed2"}}
x-point: &point {at: [0, 89%], size: [100%, 7%], style: {size: 28, color: "#f0b04e"}}
x-slide: &slide {until: next, expect: [40s, 60s, 80s, 2min]}

play:
  - id: welcome
    notes: Ask who has seen a field being ploughed.
    until: next
    expect: [10s, 20s, 30s, 60s]
    together:
      - image: ../media/field.svg
      - {text: Three tools that fed the world, at: [0, 14%], size: [100%, 22%], style: {size: 64, bold: true, color: "#fbeed2"}}

  # One slide that builds: the picture stays while each point waits for its own press.
  - together:
      - image: ../media/plough.svg
      - {<<: *heading, text: The plough}
      - sequence:
          - {<<: [*point, *slide], id: plough-cuts, text: The coulter cuts and the share lifts}
          - {<<: [*point, *slide], id: plough-turns, text: The mouldboard turns the slice over}

  # The film repeats for as long as the speaker talks over it.
  - {id: film, video: ../media/ploughing.mp4, repeat: forever, until: next, at_least: 2s, expect: [10s, 20s, 20s, 45s]}

  - <<: *slide
    id: harrow
    notes: The first harrows were thorn branches, dragged over the field.
    together:
      - image: ../media/harrow.svg
      - {<<: *heading, text: The harrow}
      - {<<: *point, text: It breaks the clods and levels the seed bed}

  - <<: *slide
    id: sickle
    together:
      - image: ../media/sickle.svg
      - {<<: *heading, text: The sickle}
      - {<<: *point, text: The oldest of the three}

  - id: questions
    until: next
    timeout: 5min
    expect: [0s, 30s, 90s, 4min]
    together:
      - image: ../media/field.svg
      - {text: "Questions?", at: [0, 14%], size: [100%, 22%], style: {size: 72, bold: true, color: "#fbeed2"}}
