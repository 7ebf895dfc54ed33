# Name and the libraries that it needs. `./run bench` builds and runs them.
benchmarks = {
}

foreach name, deps : benchmarks
  program = executable(
    'bench_' + name,
    name + '.cpp',
    dependencies: deps + [internals],
    build_by_default: false,
  )
  benchmark(name, program, timeout: 1200)
endforeach
