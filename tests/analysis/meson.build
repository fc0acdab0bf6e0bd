foreach name : [
]
  program = executable('test-' + name, 'test-' + name + '.c', dependencies: [analysis, support])
  test(name, program, suite: 'analysis', kwargs: test_options)
endforeach

<<<<<<< HEAD
subdir('bifurcation')
=======
subdir('noise')
>>>>>>> 0e2c2d1 (Simulate noise: diffusions, switching environments and jumps)
subdir('plane')
