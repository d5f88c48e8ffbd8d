# Give it with `mpn play FILE --presenter --by 20min`. The arrows or a remote go on and back, and q quits.
controls: talk
theme: dark
transition: fade
each: {until: next}

play:
  - slide: |
      # The title of your talk
      Your name, and the occasion
    notes: Only you see notes. Thank the **hosts**.

  - slide: |
      # Three things to remember
      - Each point waits for a press
      - A picture goes beside them: `![A caption](photo.jpg)`
      - A video is a step of its own: `- video: demo.mp4`
    reveal: next

  - slide: |
      # Figures go in a table
      | Year | Visitors | Change |
      |---|--:|--:|
      | Last | 12,400 | |
      | This | 18,600 | +50% |

  - slide: "# Questions?"
