appstreamcli = find_program('appstreamcli', required: false)
if appstreamcli.found()
  # AppStream 1 asks for a home page, and the project has none.
  allowed = appstreamcli.version().version_compare('>= 1') ? ['--override=url-homepage-missing=info'] : []
  test(
    'appstream',
    appstreamcli,
    args: ['validate', '--no-net', allowed, metainfo],
    suite: 'data',
  )
endif

desktop_file_validate = find_program('desktop-file-validate', required: false)
if desktop_file_validate.found()
  test('desktop-entry', desktop_file_validate, args: desktop_entry, suite: 'data')
endif

if find_program('update-mime-database', required: false).found()
  test(
    'installation',
    find_program('test-installation'),
    args: [meson.project_build_root(), get_option('prefix')],
    depends: [separatrix, desktop_entry, metainfo, catalogs],
    env: test_environment,
    suite: 'data',
    timeout: test_options['timeout'],
  )
endif
