core_parts += {
  'call-outage': files('eventually.cpp', 'health.cpp', 'health_state.cpp', 'last_known.cpp'),
}
