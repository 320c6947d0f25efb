# Settings come from a file named .env beside this one; docs/operations.md lists them.
name: zaehlwerk

x-product: &product
  build: .
  restart: unless-stopped
  init: true
  environment:
    SECRET_KEY: ${SECRET_KEY:?at least 50 random characters}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:?the host name of the site}
    EMAIL_URL: ${EMAIL_URL:?the mail server}
    ALERT_EMAILS: ${ALERT_EMAILS:-}
    ZAEHLWERK_REQUIRE_SECOND_FACTOR: ${ZAEHLWERK_REQUIRE_SECOND_FACTOR:-false}
    ZAEHLWERK_PROXIES: ${ZAEHLWERK_PROXIES:-1}
    ZAEHLWERK_SECTION_CACHE: ${ZAEHLWERK_SECTION_CACHE:-true}
    DATABASE_URL: postgres://zaehlwerk:${POSTGRES_PASSWORD:?letters and digits}@postgres/zaehlwerk
    REDIS_URL: redis://redis/0
  volumes:
    - home:/var/lib/zaehlwerk
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-patience: &patience
  interval: 60s
  timeout: 30s
  start_period: 60s

services:
  migrate:
    <<: *product
    command: [zaehlwerk, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *product
    command: [gunicorn, zaehlwerk.config.wsgi]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *patience
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]

  posting:
    <<: *product
    command: [celery, -A, zaehlwerk.config, worker, -Q, posting, -n, posting@%h, -c, "2"]
    stop_grace_period: 2m
    healthcheck:
      <<: *patience
      test: [CMD-SHELL, "celery -A zaehlwerk.config inspect ping -t 10 -d posting@$$(hostname)"]

  printing:
    <<: *product
    command: [celery, -A, zaehlwerk.config, worker, -Q, printing, -n, printing@%h]
    stop_grace_period: 2m
    healthcheck:
      <<: *patience
      test: [CMD-SHELL, "celery -A zaehlwerk.config inspect ping -t 10 -d printing@$$(hostname)"]

  beat:
    <<: *product
    command: [celery, -A, zaehlwerk.config, beat]
    healthcheck:
      <<: *patience
      test: [CMD-SHELL, "find $$ZAEHLWERK_HOME -maxdepth 1 -name 'beat-schedule*' -mmin -15 | grep -q ."]

  # Needs neither Redis nor a worker, so it can report when they fail.
  watch:
    <<: *product
    command: [zaehlwerk, watch, --every, "10"]
    depends_on:
      migrate: { condition: service_completed_successfully }

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: zaehlwerk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?letters and digits}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, zaehlwerk]
      interval: 5s

  # It only wakes the workers, so it keeps nothing.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  home:
