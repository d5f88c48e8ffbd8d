# Each target first installs the system packages that it lacks.
.PHONY: play test test-piper lint bench deb zip vsix

play:
	@scripts/prepare.sh play
	cargo run --release --locked -- play scenarios/tour.yaml $(if $(DISPLAY)$(WAYLAND_DISPLAY)$(filter Darwin,$(shell uname)),,--headless)

test:
	@scripts/prepare.sh test
	scripts/test.sh
	MPN_TEST_RENDERER=pixels MPN_TEST_SCALE=2 scripts/test.sh --test product -- playing:: --skip ::fleet:: --skip ::osc:: --skip ::together:: --skip ::phone:: --skip ::remote:: --skip ::speakers:: --skip ::watching::

# This downloads Piper and a voice, some 200 MB, so CI leaves it out.
test-piper:
	@scripts/prepare.sh piper
	scripts/piper.sh

lint:
	@scripts/prepare.sh lint
	cargo fmt --check
	cargo clippy --release --locked --all-targets -- -D warnings
	cargo clippy --release --locked --all-targets --no-default-features -- -D warnings
	shellcheck .ci/run scripts/*.sh
	flake8 --max-line-length 120 benches media scripts
	npm ci --silent --ignore-scripts --no-audit --prefix editors/vscode
	for scripts in editors/vscode src/player/phone/page; do editors/vscode/node_modules/.bin/tsc -p $$scripts || exit; done

deb:
	@scripts/prepare.sh deb
	cargo build --release --locked
	scripts/deb.sh

zip:
	@scripts/prepare.sh zip
	scripts/zip.sh

vsix:
	@scripts/prepare.sh vsix
	scripts/vsix.sh

bench:
	@scripts/prepare.sh bench
	cargo build --release --locked
	npm install --silent --prefix target/marp @marp-team/marp-cli@4.5.1
	python3 benches/rig.py
	python3 benches/rig.py --scale 2
	for bench in card scale recheck requirements audience soak render album lesson powerpoint kiosk phone kanban preview editor installation report; do python3 benches/$$bench.py || exit; done
