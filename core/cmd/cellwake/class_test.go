package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

const servesFromAll = "def decide(net):\n  return range(len(net.aps))\n"

// inFolder makes the files in a new working directory, and returns their paths as a shell's * would.
func inFolder(t *testing.T, files map[string]string) (paths []string) {
	t.Chdir(t.TempDir())
	for path, text := range files {
		os.MkdirAll(filepath.Dir(path), 0o777)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, path)
	}
	slices.Sort(paths)
	return paths
}

func contentOf(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

// column returns one column of a sweep's CSV, and what the command noted.
func column(t *testing.T, title string, args ...string) (cells []string, notes string) {
	t.Helper()
	stdout, stderr, code := call("", append([]string{"sweep", "--csv"}, args...)...)
	if code != exitAnswer {
		t.Fatalf("%v: exit %d: %s", args, code, stderr)
	}
	rows := records(stdout)
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], title)])
	}
	return cells, stderr
}

func TestEveryFileOfAClassGetsANameOfItsOwn(t *testing.T) {
	files := map[string]string{"helper.py": "EVERY = range(15)", "uses.py": "import os, helper\ndef decide(net):\n  return helper.EVERY"}
	for _, name := range []string{"张三", "李四", "Müller", "Möller", "a b", "a-b", "paper", "😀", "one/task", "two/task", "नमस्ते"} {
		files[name+".py"] = servesFromAll
	}
	names, notes := column(t, "method", append([]string{"--drops", "1", "--se", "1", "--plot", "plots", "--python"}, inFolder(t, files)...)...)
	const want = "paper optimal predictive Möller Müller a-b a-b-2 one-task paper-2 two-task uses नमस्ते 张三 李四 method"
	if strings.Join(names, " ") != want || !strings.Contains(notes, "a-b.py is called a-b-2") || !strings.Contains(notes, "helper.py was not entered") {
		t.Errorf("got %q and %s", names, notes)
	}
}

func TestAClassmatesFileHidesNoLibraryEvenFromAPool(t *testing.T) {
	t.Setenv("CELLWAKE_PYTHON", pythonWithNumpy(t))
	inFolder(t, map[string]string{"random.py": servesFromAll, "secrets.py": servesFromAll, "helper.py": "def east(ap): return ap.x", "mine.py": `
import multiprocessing, numpy.random, helper
def key(ap):
    return helper.east(ap), ap
def decide(net):
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        assert pool.map(key, net.aps) == [(ap.x, ap) for ap in net.aps]
    return range(15)`})
	failed, _ := column(t, "failed", "--drops", "1", "--se", "1", "--time-limit", "5m", "--methods", "mine,random", "--python", "mine.py", "random.py")
	if strings.Join(failed, "") != "00" {
		t.Errorf("failed: %v", failed)
	}
}

func TestThreadsGetTheirOwnAnswers(t *testing.T) {
	output(t, "", "solve", "--python", write(t, "mine.py", `from concurrent.futures import ThreadPoolExecutor
def decide(net):
    sets = [range(1 + i % 15) for i in range(600)]
    with ThreadPoolExecutor(8) as pool:
        assert [len(check.ap_power_w) for check in pool.map(net.check, sets)] == [len(s) for s in sets]
    return range(15)`))
}

func TestNoProcessIsAskedAboutANetworkTwice(t *testing.T) {
	path := write(t, "mine.py", `seen = set()
def decide(net):
    assert net.decision > 0 or net.aps[0] not in seen
    seen.add(net.aps[0])
    return range(len(net.aps))`)
	for _, command := range []string{"sweep --drops 5 --se 0.5,1,1.5", "sweep --drops 3 --vary p_bb_w=1,2", "day --decisions 2 --margins"} {
		output(t, "", append(strings.Fields(command), "--methods", "mine", "--python", path)...)
	}
}

func TestAMethodThatDrawsAtRandomRepeatsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const draws = "def decide(net):\n  return random.sample(range(6), random.randint(2, 5) + hash('a') % 2)"
	files := inFolder(t, map[string]string{"seeded.py": "import random\nrandom = random.Random(7)\n" + draws, "unseeded.py": "import random\n" + draws})
	var outputs []string
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		outputs = append(outputs, output(t, "", append(strings.Fields("sweep -K 2 -L 6 --drops 230 --se 1,2 --trace --methods seeded,unseeded --python"), files...)...))
	}
	if outputs[0] != outputs[1] || strings.Count(outputs[0], "\n") != 460 {
		t.Error("the two runs differ")
	}
}

func TestOnlyTimeOutsInARowEndTheWait(t *testing.T) {
	// yes prints the same request for ever, so each of these decisions reaches the limit on requests.
	script := `while read line; do
  echo >> asked; [ $(($(wc -l < asked) %% %s)) = 0 ] && echo '{"serve": [0]}' && continue
  yes '{"measure": []}' & exec cat > /dev/null
done`
	for period, want := range map[string]int{"99": 10, "6": 13} {
		inFolder(t, map[string]string{"mine.sh": fmt.Sprintf(script, period)})
		_, notes := column(t, "failed", strings.Split("-K,1,-L,1,--se,1,--drops,13,--keep-going,--time-limit,5m,--methods,mine,--program,mine=sh mine.sh", ",")...)
		asked, _ := os.ReadFile("asked")
		if len(asked) != want || strings.Contains(notes, "asked no more") != (want == 10) || !strings.Contains(notes, "100000 requests") {
			t.Errorf("with an answer every %s it was asked %d times: %s", period, len(asked), notes)
		}
	}
}

func TestAFileRunsInTheEncodingThatAnEditorGaveIt(t *testing.T) {
	source := func(letter, code string) string {
		return "def decide(net):\r\n  assert ord('" + letter + "') == " + code + "\r\n  return range(15)\r\n"
	}
	var little, big []byte
	for _, r := range "\ufeff" + source("€", "0x20ac") {
		little, big = append(little, byte(r), byte(r>>8)), append(big, byte(r>>8), byte(r))
	}
	files := inFolder(t, map[string]string{
		"little.py": string(little), "big.py": string(big), "windows.py": source("\x80", "0x20ac"),
		"marked.py":   "\ufeff" + source("€", "0x20ac") + "if False:\n  import big",
		"declared.py": "# coding: koi8-r\n" + source("\xc1", "0x430"),
	})
	failed, notes := column(t, "failed", append(strings.Fields("--drops 1 --se 1 --python"), files...)...)
	if strings.Join(failed, "") != "00000000" {
		t.Errorf("failed: %v: %s", failed, notes)
	}
}

func TestAFileThatDisplacesABuiltInMethodIsNoted(t *testing.T) {
	inFolder(t, map[string]string{"random.py": servesFromAll})
	const flags = "-K 2 -L 4 --drops 1 --se 1 --methods all --python "
	instead, notes := column(t, "method", strings.Fields(flags+"random.py")...)
	beside, none := column(t, "method", strings.Fields(flags+"random.py=random.py")...)
	if !strings.Contains(notes, "takes the place") || strings.Contains(none, "takes") || len(beside) != len(instead)+1 {
		t.Errorf("got %v with %q, and %v with %q", instead, notes, beside, none)
	}
}
