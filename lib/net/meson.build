core_parts += {'net': files('exchange.cpp', 'url.cpp')}
