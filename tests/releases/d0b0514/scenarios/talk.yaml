# A talk from a PDF, with a film in it. Try `mpn play talk.yaml --presenter --by 7min`.
# Each page waits for an arrow, a click or a presenter's remote, and q quits.
title: Three tools that fed the world
controls: talk
require: [{step: film, lasts: 10s}]

# The pages' notes are in talk.pdfpc, beside the PDF.
# `expect` is [shortest, usual from, usual to, longest], for `mpn forecast` and the presenter's pace.
each: {expect: [30s, 50s, 70s, 100s]}

play:
  - {pdf: ../media/talk.pdf, pages: 1-3}
  - id: film
    video: ../media/ploughing.mp4
    repeat: 3
    notes: |
      Let it run, and watch the **furrow** turn over.

      - Any press goes on
      - A blank pauses it
  - {pdf: ../media/talk.pdf, pages: 4-}
