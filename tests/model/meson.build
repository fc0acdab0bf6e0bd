foreach name : [
  'binding',
  'evaluator',
  'formula',
  'interval',
  'quotient',
  'structure',
  'system',
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [model, support])
  test(name, program, suite: 'model', kwargs: test_options)
endforeach
