core_parts += {
  'call': files(
    'admission.cpp',
    'attempt.cpp',
    'backoff.cpp',
    'budget.cpp',
    'call_state.cpp',
    'classify.cpp',
    'core.cpp',
    'gate.cpp',
    'hook_observer.cpp',
    'metrics.cpp',
    'pacer.cpp',
    'perform.cpp',
    'reconcile.cpp',
    'request_check.cpp',
    'retry_after.cpp',
    'retry_state.cpp',
    'throttle_assert.cpp',
    'token_cache.cpp',
  ),
}

subdir('outage')
