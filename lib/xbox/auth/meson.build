core_parts += {'xbox-auth': files('credentials.cpp', 'ready_header.cpp')}
