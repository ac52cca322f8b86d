// Package kernel holds the few loops in which the solver spends its time. They
// are written out for WebAssembly, where gonum has no assembly; the package's
// benchmark sets each beside its gonum twin.
//
// As wasm at size 7, MulVec is four times as fast as gonum's, and the LU factorisation nearly twice. At size 40,
// neither is more than 1.7 times as fast. Dot and AddScaled gain up to a tenth at length 40, and lose at 7. Up to
// four antennas, Jacobi's eigenvectors take under half of gonum's time. On amd64, three matrix kernels and the
// complex product have twins in AVX assembly, up to four times as fast as the Go loops. To measure them as wasm,
// once make site has run:
//
//	GOOS=js GOARCH=wasm go test -exec="sh $PWD/wasm/reloop/run.sh" -run ^$ -bench . ./core/internal/kernel
package kernel
