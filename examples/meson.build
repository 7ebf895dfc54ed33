# Each runs on the embedded emulator with no arguments, and the tests run them all.
example_names = [
]

examples = {}
foreach name : example_names
  examples += {
    name: executable(name, name + '.cpp', dependencies: [uses['muster-emulator'], dependency('fmt')]),
  }
endforeach
