test(
  'manual',
  find_program('manual.py'),
  args: [separatrix, meson.project_source_root()],
  suite: 'docs',
  kwargs: test_options + {'timeout': 900},
)
