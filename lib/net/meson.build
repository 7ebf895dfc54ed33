core_parts += {'net': files('exchange.cpp', 'socket_transport.cpp', 'url.cpp')}
