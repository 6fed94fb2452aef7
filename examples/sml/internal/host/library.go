package host

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"
	"time"
)

// A system is what one run of a program has of the world outside it.
type system struct {
	args    []string
	exit    func(int)
	started time.Time
	files   map[int]*openedFile // 0 is the standard input
	opened  int
}

type openedFile struct {
	in     io.Reader
	out    *bufio.Writer
	closer io.Closer
}

func newSystem() *system { return systemOf(os.Args, os.Stdin, os.Exit) }

func systemOf(args []string, stdin io.Reader, exit func(int)) *system {
	return &system{args: args, exit: exit, started: time.Now(), files: map[int]*openedFile{0: {in: stdin}}}
}

// reason words an error without the path, which the Basis reports apart.
func reason(err error) string {
	var inPath *fs.PathError
	if errors.As(err, &inPath) {
		return inPath.Err.Error()
	} else if err != nil {
		return err.Error()
	}
	return ""
}

func (s *system) add(f *openedFile, err error) (int, string) {
	if err == nil {
		s.opened++
		s.files[s.opened] = f
	}
	return s.opened, reason(err)
}

func openToRead(s *system, name string) (int, string) {
	f, err := os.Open(name)
	return s.add(&openedFile{in: f, closer: f}, err)
}

func openToWrite(s *system, name string, appending bool) (int, string) {
	mode := os.O_TRUNC
	if appending {
		mode = os.O_APPEND
	}
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|mode, 0o666)
	return s.add(&openedFile{out: bufio.NewWriter(f), closer: f}, err)
}

// readFile returns some more of a file, or nothing at its end.
func readFile(s *system, file int) (string, string) {
	var buffer [8192]byte
	n, err := io.ReadAtLeast(s.files[file].in, buffer[:], 1)
	if err == io.EOF {
		err = nil
	}
	return string(buffer[:n]), reason(err)
}

func writeFile(s *system, file int, text string) string {
	_, err := s.files[file].out.WriteString(text)
	return reason(err)
}

func flushFile(s *system, file int) string { return reason(s.files[file].out.Flush()) }

func closeFile(s *system, file int) string {
	var err error
	f := s.files[file]
	delete(s.files, file)
	if f.out != nil {
		err = f.out.Flush()
	}
	if f.closer != nil {
		err = errors.Join(err, f.closer.Close())
	}
	return reason(err)
}

func closeFiles(s *system) {
	for file := range s.opened {
		if s.files[file+1] != nil {
			closeFile(s, file+1)
		}
	}
}

func workingDir(*system) (string, string) {
	dir, err := os.Getwd()
	return dir, reason(err)
}

func changeDir(_ *system, dir string) string       { return reason(os.Chdir(dir)) }
func makeDir(_ *system, dir string) string         { return reason(os.Mkdir(dir, 0o777)) }
func removeFile(_ *system, name string) string     { return reason(os.Remove(name)) }
func renameFile(_ *system, from, to string) string { return reason(os.Rename(from, to)) }

func describeFile(_ *system, name string) (isDir bool, size int64, permissions uint64, failure string) {
	info, err := os.Stat(name)
	if err != nil {
		return false, 0, 0, reason(err)
	}
	return info.IsDir(), info.Size(), uint64(info.Mode().Perm()), ""
}

func temporaryFile(*system) (string, string) {
	f, err := os.CreateTemp("", "sml")
	if err != nil {
		return "", reason(err)
	}
	return f.Name(), reason(f.Close())
}

func commandLine(s *system) []string                    { return s.args }
func environment(_ *system, name string) (string, bool) { return os.LookupEnv(name) }
func exitProcess(s *system, status int)                 { s.exit(status) }

func clockTime(*system) int64                { return time.Now().UnixNano() }
func elapsedTime(s *system) time.Duration    { return time.Since(s.started) }
func sleepFor(_ *system, span time.Duration) { time.Sleep(span) }

// cpuTime asks Linux's /proc, since Go has no portable way. Elsewhere all the time
// that has passed counts as the user's.
func cpuTime(s *system) (user, kernel time.Duration) {
	stat, _ := os.ReadFile("/proc/self/stat")
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if len(fields) < 13 {
		return elapsedTime(s), 0
	}
	ticks := func(field string) time.Duration {
		n, _ := strconv.Atoi(field)
		return time.Duration(n) * 10 * time.Millisecond
	}
	return ticks(fields[11]), ticks(fields[12])
}

// parseReal reads a number whose syntax the Basis has checked. One that is too
// large is an infinity.
func parseReal(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

func scaleReal(x float64, exponent int) float64 {
	return math.Ldexp(x, max(-5000, min(exponent, 5000)))
}

// A wide is the sum of two floats, the second much the smaller.
type wide struct{ high, low float64 }

func exactSum(a, b float64) wide {
	sum := a + b
	part := sum - a
	return wide{sum, a - (sum - part) + (b - part)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.high, b.high)
	return wide{sum.high, sum.low + (a.low + b.low)}
}

func (a wide) times(b wide) wide {
	high := float64(a.high * b.high) // the conversion forbids fusing
	return wide{high, math.FMA(a.high, b.high, -high) + (a.high*b.low + a.low*b.high)}
}

// sine and cosine nearly always round correctly, as C libraries do and so other
// compilers of Standard ML. Go's own are often one unit off.
func sine(x float64) float64 {
	if x == 0 || !(math.Abs(x) < 1<<20) {
		return math.Sin(x)
	}
	return turnedSine(x, 0)
}

func cosine(x float64) float64 {
	if !(math.Abs(x) < 1<<20) {
		return math.Cos(x)
	}
	return turnedSine(x, 1)
}

// turnedSine returns the sine of x plus some quarter turns. It sums Taylor's series
// within an eighth of a turn, the first terms at twice the precision.
func turnedSine(x float64, quarters int) float64 {
	k := math.RoundToEven(x * (2 / math.Pi))
	// These make up π/2, and each of the first three times k is exact.
	r := exactSum(x-k*0x1.921fb544p0, -k*0x1.0b4611a6p-34).plus(wide{-k * 0x1.3198a2ep-69, -k * 0x1.b839a252049c1p-104})
	r = exactSum(r.high, r.low)
	square := r.times(r)
	z := square.high
	var y wide
	if quarters += int(k); quarters&1 == 0 {
		tail := z * (-1.0/5040 + z*(1.0/362880+z*(-1.0/39916800+z*(1.0/6227020800+z*(-1.0/1307674368000+z*(1.0/355687428096000-z/121645100408832000))))))
		y = wide{1.0 / 120, 0x1.1111111111111p-63}.plus(wide{tail, 0}).times(square)
		y = wide{-1.0 / 6, -0x1.5555555555555p-57}.plus(y).times(square).times(r).plus(r)
	} else {
		tail := z * (1.0/40320 + z*(-1.0/3628800+z*(1.0/479001600+z*(-1.0/87178291200+z*(1.0/20922789888000+z*(-1.0/6402373705728000+z/2432902008176640000))))))
		y = wide{-1.0 / 720, 0x1.f49f49f49f49fp-65}.plus(wide{tail, 0}).times(square)
		y = wide{1.0 / 24, 0x1.5555555555555p-59}.plus(y).times(square)
		y = wide{-0.5, 0}.plus(y).times(square).plus(wide{1, 0})
	}
	if quarters&2 != 0 {
		return -(y.high + y.low)
	}
	return y.high + y.low
}
