test_root = include_directories('..')
support = declare_dependency(
  link_with: static_library(
    'support',
    'support.c',
    include_directories: test_root,
    dependencies: model,
  ),
  include_directories: test_root,
)
