# See docs/deployment.md. Settings come from a .env file beside this one.

x-cvpweb: &cvpweb
  # No `image`: Compose refuses two services that build the same tag.
  build: .
  restart: unless-stopped
  init: true
  environment:
    CVPWEB_DATABASE_URL: postgres://cvpweb@postgres:5432/cvpweb
    # Not in the address above, where some characters would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    CVPWEB_BROKER_URL: redis://redis:6379/0
    # Inside the container only; `ports` decides who can reach it.
    CVPWEB_HOST: 0.0.0.0
    CVPWEB_ALLOWED_HOSTS: "${CVPWEB_ALLOWED_HOSTS:-}"
    CVPWEB_HTTPS: ${CVPWEB_HTTPS:-false}
    CVPWEB_TIME_ZONE: ${CVPWEB_TIME_ZONE:-UTC}
    # Left empty, each of these has its default.
    CVPWEB_PROXIES: "${CVPWEB_PROXIES:-}"
    CVPWEB_PROCESSES: "${CVPWEB_PROCESSES:-}"
    CVPWEB_SECRET_KEY: "${CVPWEB_SECRET_KEY:-}"
    CVPWEB_RUN_TIME_LIMIT: "${CVPWEB_RUN_TIME_LIMIT:-}"
    CVPWEB_RUN_LEASE: "${CVPWEB_RUN_LEASE:-}"
    CVPWEB_DAILY_BACKUPS: "${CVPWEB_DAILY_BACKUPS:-}"
    CVPWEB_LANGUAGE: "${CVPWEB_LANGUAGE:-}"
    CVPWEB_EMAIL_URL: "${CVPWEB_EMAIL_URL:-}"
    CVPWEB_EMAIL_FROM: "${CVPWEB_EMAIL_FROM:-}"
    CVPWEB_SITE_URL: "${CVPWEB_SITE_URL:-}"
    CVPWEB_OIDC_ISSUER: "${CVPWEB_OIDC_ISSUER:-}"
    CVPWEB_OIDC_CLIENT_ID: "${CVPWEB_OIDC_CLIENT_ID:-}"
    CVPWEB_OIDC_CLIENT_SECRET: "${CVPWEB_OIDC_CLIENT_SECRET:-}"
    CVPWEB_OIDC_NAME: "${CVPWEB_OIDC_NAME:-}"
    CVPWEB_DEBUG: "${CVPWEB_DEBUG:-}"

services:
  web:
    <<: *cvpweb
    command: [cvpweb, start, --no-browser, --port, "${CVPWEB_PORT:-8000}"]
    # The same port inside and out, so that the link in the log is right.
    ports: ["127.0.0.1:${CVPWEB_PORT:-8000}:${CVPWEB_PORT:-8000}"]
    volumes: ["data:/data"]
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      # Docker hands containers the host's http_proxy, which cannot reach this port.
      test:
        - CMD
        - python
        - -c
        - >-
          import urllib.request as web;
          web.build_opener(web.ProxyHandler({})).open('http://127.0.0.1:${CVPWEB_PORT:-8000}/healthz', timeout=5)
      interval: 10s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *cvpweb
    command: [cvpweb, worker]
    # The web server migrates the database.
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      test: [CMD, cvpweb, worker, --check]
      interval: 60s
      timeout: 30s
      start_period: 30s

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # It keeps nothing: runs that are due are in PostgreSQL, and are sent again.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: cvpweb
      POSTGRES_DB: cvpweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, cvpweb]
      interval: 5s

volumes:
  data:
  postgres:
