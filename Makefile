# The same models in R, and their tables, for make bench. They are no part of this project.
REFERENCE ?= ../shared/reference/reference.R
EXAMPLE ?= ../shared/example
# How many times make alarms samples the posteriors again, at a few seconds each.
REDRAWS ?= 100

LINTER = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
export CGO_ENABLED = 0

.PHONY: report build install test lint check accept alarms bench profile dist

report: build ## the example's report, in outputs/report.pdf
	bin/agulhas run

build:
	go build -trimpath -o bin/ ./cmd/agulhas

install: ## into Go's bin folder
	go install -trimpath ./cmd/agulhas

test:
	go test ./...

lint:
	go run $(LINTER) run

check: build ## the example against its committed baseline
	bin/agulhas check

accept: build
	bin/agulhas accept

alarms: ## the long trials: above all check's false alarms and power, under many seeds and new draws
	go test ./cmd/agulhas -count=1 -long
	go test ./pipeline -count=1 -v -timeout 1h -long -redraws $(REDRAWS)

bench: build bin/release-1
	go run ./internal/tools/bench bin/agulhas "$(REFERENCE)" "$(EXAMPLE)" bin/release-1
	go test ./internal/tablefile -run none -bench Workbook

profile: ## where the time goes
	mkdir -p bin
	go test ./pipeline -trimpath -run none -bench 'Report|Project/20000' -benchtime 10s -o bin/pipeline.test -cpuprofile bin/cpu.out
	go tool pprof -top -nodecount 40 bin/pipeline.test bin/cpu.out

bin/release-1:
	mkdir -p bin/release-1-source
	git archive b3b9a20 | tar -x -C bin/release-1-source
	go build -C bin/release-1-source -trimpath -o ../release-1 ./cmd/agulhas
	rm -r bin/release-1-source

dist: ## archives for Linux, macOS and Windows, in dist
	go run ./internal/tools/dist
