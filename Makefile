VERSION := $(shell git describe --tags --always --dirty 2>/dev/null)
LDFLAGS := -X main.version=$(VERSION)
LINTER  := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
FUZZTIME ?= 30s

.PHONY: build install test lint bench pcaps fuzz soak

build:
	go build -ldflags '$(LDFLAGS)' -o bin/ ./cmd/pinx

install:
	go install -ldflags '$(LDFLAGS)' ./cmd/pinx

test:
	go test ./...
	@command -v tshark >/dev/null || echo 'skipped: the tests that need tshark, which is not installed'

lint: bin/golangci-lint
	go vet ./...
	bin/golangci-lint run

bin/golangci-lint:
	GOBIN='$(CURDIR)/bin' go install $(LINTER)

# Needs Linux, with tshark, libpri-dev, a C compiler and GNU time.
bench:
	go test -run '^$$' -bench . -benchmem ./q931
	go run ./tools/bench

# Rewrites the reference captures. Open them before you commit them.
pcaps:
	go test ./emulator -run TestReferenceCaptures -update

fuzz:
	@set -e; for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			echo $$package $$target; go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package; \
		done; \
	done

soak:
	go test ./internal/sim -run TestFaultsLeaveNothingBehind -v -runs 10000
