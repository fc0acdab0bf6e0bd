foreach name : [
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [lang])
  test(name, program, suite: 'lang', kwargs: test_options)
endforeach
