# Beyond Go, Node and make, each target installs what it needs.

WASM := GOOS=js GOARCH=wasm
TOOLS := www/node_modules/.package-lock.json
METHODS := www/src/solver/methods.json
RELOOP := dist/tools/reloop
NPX := cd www && npx --no-install

# Inlining is a tenth of the download, so only the numerics and what they lean on get it.
SMALL := -trimpath -ldflags='-s -w' -gcflags=all=-l
CORE := github.com/cellwake/cellwake/core
INLINED := $(addprefix $(CORE)/,channel power internal/kernel internal/stats)
INLINED += $(addprefix $(CORE)/plan/internal/,search sets predictive predictive/belief)
INLINED += gonum.org/... math math/bits math/rand/v2 slices cmp runtime internal/runtime/... internal/abi
NUMERICS := $(foreach packages,$(INLINED),-gcflags=$(packages)=)

.PHONY: run dist site verify check test test-go test-wasm test-state test-browser test-engines lint format soak fuzz bench animation chromium python octave clean

.DELETE_ON_ERROR:

run: site
	$(NPX) tsx tools/serve.ts

dist: site
	go build -trimpath -o dist/cellwake ./core/cmd/cellwake

site: $(TOOLS) $(METHODS) $(RELOOP)
	$(WASM) go build $(SMALL) $(NUMERICS) -tags noimport -o dist/wasm/solver.wasm ./wasm/solver
	$(WASM) go build $(SMALL) -tags lean -o dist/wasm/tables.wasm ./wasm/readers
	$(WASM) go build $(SMALL) -o dist/wasm/readers.wasm ./wasm/readers
	$(WASM) go build $(SMALL) -o dist/wasm/canvas.wasm ./wasm/canvas
	for name in solver tables readers canvas; do $(RELOOP) dist/wasm/$$name.wasm || exit 1; done
	$(NPX) tsx tools/build.ts

# Solves the reference cases with the very file that visitors download.
verify: site
	$(NPX) tsx tools/verify.ts

$(TOOLS): www/package.json www/package-lock.json
	cd www && npm ci --ignore-scripts
	touch $@

$(METHODS): core/plan/method.go
	go run ./wasm/methods > $@

$(RELOOP): $(wildcard wasm/reloop/*.go)
	go build -o $@ ./wasm/reloop

check: test-go test-state dist chromium
	$(NPX) tsc
	$(NPX) playwright test --grep @quick

test: test-go test-wasm verify test-state test-browser test-engines

test-go: python octave
	@sh www/tools/need.sh poppler-utils 'command -v pdfinfo' 'Install Poppler.'
	go test ./assets ./core/... ./wasm/...

test-wasm: $(RELOOP)
	$(WASM) go test -exec="sh '$(CURDIR)/wasm/reloop/run.sh'" \
		./core/scenario ./core/channel ./core/power ./core/plan/... ./core/link ./core/internal/...

test-state: site
	$(NPX) tsx --test tests/state/*.test.ts

test-browser: dist chromium
	@sh www/tools/need.sh 'pandoc poppler-utils' 'command -v pandoc && command -v pdftotext' 'Install pandoc and Poppler.'
	@sh www/tools/need.sh libreoffice-impress 'command -v soffice && { ! command -v dpkg || dpkg -s libreoffice-impress; }' 'Install LibreOffice.'
	$(NPX) playwright test

# Both browsers need a display for WebGL2.
test-engines: dist
	@sh www/tools/need.sh 'firefox-esr webkit2gtk-driver xvfb xauth libgl1-mesa-dri libegl1 libgl1 libgles2' \
		'command -v firefox-esr && command -v WebKitWebDriver && command -v xvfb-run && command -v xauth && ldconfig -p | grep libGLESv2' \
		'These tests need Debian’s Firefox and WebKitGTK.'
	cd www && xvfb-run -a -s '-screen 0 1400x900x24' npx --no-install tsx --test tests/engines/engines.test.ts

chromium:
	@sh www/tools/need.sh chromium 'command -v "$${CHROMIUM:-chromium}"' 'Install Chromium, or set CHROMIUM to the path of a Chrome or Chromium.'

# For the docs' examples, which the tests run.
python:
	@sh www/tools/need.sh 'python3 python3-numpy' 'python3 -c "import numpy" || /usr/bin/python3 -c "import numpy"' 'Install Python 3 with numpy.'

octave:
	@sh www/tools/need.sh octave 'command -v octave' 'Install GNU Octave.'

lint: $(TOOLS) $(METHODS)
	@unformatted=$$(gofmt -l assets core wasm); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	go build -o dist/tools/staticcheck honnef.co/go/tools/cmd/staticcheck
	go vet ./assets ./core/... ./wasm/...
	$(WASM) go vet ./assets ./core/... ./wasm/...
	$(WASM) go vet -tags lean ./wasm/readers
	$(WASM) go vet -tags noimport ./wasm/solver
	dist/tools/staticcheck ./assets ./core/... ./wasm/...
	$(WASM) dist/tools/staticcheck ./assets ./core/... ./wasm/...
	$(NPX) tsc
	$(NPX) oxlint --deny-warnings
	$(NPX) tsx tools/ruff.ts
	$(NPX) pyright --warnings
	$(NPX) prettier --check --log-level warn .

format: $(TOOLS)
	gofmt -w assets core wasm
	go test ./wasm/internal/service -run ThePageHas -update
	$(NPX) prettier --write --log-level warn .

SCENARIOS ?= 100000
soak:
	go test ./core/plan -run 'Soak|EndsOfEveryRange' -count 1 -timeout 2h -soak $(SCENARIOS)

FUZZTIME ?= 5m
fuzz:
	for reader in scenario:Parse link:Decode sites:Import sites:ReadTraffic sites:Survey sites:Workbook sites:Channel sites/internal/array/matfile:Read; do \
		go test ./core/$${reader%:*} -run '^$$' -fuzz Fuzz$${reader#*:} -fuzztime $(FUZZTIME) -fuzzminimizetime 2s || exit 1; \
	done

bench: dist chromium python
	@sh www/tools/need.sh 'r-cran-ecosolver r-cran-matrix r-cran-jsonlite' \
		'Rscript -e "library(ECOSolveR); library(Matrix); library(jsonlite)"' 'Install R with ECOSolveR, Matrix and jsonlite.'
	@sh www/tools/need.sh libopenblas0 'test "$$(uname)" != Linux || ldconfig -p | grep openblas' 'Install OpenBLAS, so that numpy runs at its best.'
	go run ./core/cmd/bench
	$(NPX) tsx tools/bench.ts
	$(NPX) tsx tools/bench-screens.ts

animation: site chromium
	$(NPX) tsx tools/animation.ts

clean:
	rm -rf dist www/node_modules www/test-results $(METHODS)
