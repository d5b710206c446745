test_programs += [
  {'source': files('test-archive.c'), 'uses': [support_dep, render_dep]},
  {'source': files('test-record.c'), 'uses': [support_dep, render_dep]},
]
