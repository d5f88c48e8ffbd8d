theme: dark        # or light
transition: fade   # or dip, wipe, push

# The steps under `play` follow one another. A slide is Markdown.
play:
  - slide: |
      # Hello!
      This show is a few lines of text
    for: 2s

  - slide: |
      # Make it yours
      - Edit this file, and play it again
      - Add a picture with `![A caption](photo.jpg)`
      - Add your voice with `narration: voice.mp3`
    reveal: 0.5s
    for: 7s

  - slide: Press **Enter** to finish.
    until: next
    timeout: 3s
