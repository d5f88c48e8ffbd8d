play: [{include: packed/show.yaml}]
