  - text: Hello!
    for: 2s
    fade_in: 0.5s

  # The steps of a `together` start at once. One with no length stays as long as its group.
  - together:
      - color: darkslateblue
      - text: Edit this file, and play it again.
        for: 3s

  # To show a picture for as long as its narration, remove the `# ` from the three lines below.
  # Paths start from this file's folder.
  # - together:
  #     - image: photo.jpg
  #     - audio: narration.mp3

  - text: Press Enter to finish.
    until: next
    timeout: 3s
