test_root = include_directories('..')

thread_sanitizer = []
if get_option('b_sanitize') == 'thread'
  wrapping = []
  foreach name : [
    'g_atomic_rc_box_release_full',
    'g_cond_wait',
    'g_cond_wait_until',
    'g_mutex_lock',
    'g_mutex_unlock',
    'g_object_unref',
    'g_once_init_enter',
    'g_once_init_leave',
  ]
    wrapping += '-Wl,--wrap=' + name
  endforeach
  thread_sanitizer = declare_dependency(sources: files('thread-sanitizer.c'), link_args: wrapping)
endif

support = declare_dependency(
  dependencies: [lang, thread_sanitizer],
  link_with: static_library(
    'support',
    'support.c',
    include_directories: test_root,
    dependencies: lang,
  ),
  include_directories: test_root,
)
