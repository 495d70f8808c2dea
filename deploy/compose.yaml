name: portal

x-portal: &portal
  build:
    context: ..
    dockerfile: deploy/Containerfile
  env_file: .env
  environment:
    DATABASE_URL: postgres://portal:${POSTGRES_PASSWORD:?set it in .env}@database/portal
    CELERY_BROKER_URL: redis://broker/0
  volumes:
    - data:/var/lib/portal
  init: true
  restart: unless-stopped
  stop_grace_period: 5m
  depends_on:
    migrate:
      condition: service_completed_successfully
    broker:
      condition: service_started

services:
  web:
    <<: *portal
    ports:
      - 127.0.0.1:8000:8000
  urgent:
    <<: *portal
    command: celery -A portal worker --queues urgent --concurrency 2
  bulk:
    <<: *portal
    command: celery -A portal worker --queues bulk
  beat:
    <<: *portal
    command: celery -A portal beat
  migrate:
    <<: *portal
    command: portal migrate
    restart: "no"
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: portal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username portal
      interval: 5s
      retries: 12
    restart: unless-stopped
  broker:
    image: redis:7
    command: ["redis-server", "--save", ""]
    restart: unless-stopped

volumes:
  data:
  database:
