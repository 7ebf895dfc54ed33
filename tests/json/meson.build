suites += {'json': {'sources': files('mapping_test.cpp'), 'uses': ['muster']}}
