# From the root of the repository: docker build --file deploy/Dockerfile --tag belfry:0.3.0 .

FROM node:24-slim AS build
WORKDIR /app
COPY . .
RUN npm run build && install -m 755 scripts/image-belfry.sh bin/belfry && mkdir state
RUN node scripts/image-bun.js bin

# conda-forge's build, with its own OpenSSL. It works only in the folder that it is installed in.
FROM mambaorg/micromamba:2 AS postgres
USER root
RUN micromamba create --yes --quiet --override-channels --channel conda-forge \
  --prefix /opt/postgresql postgresql=18 \
  && cd /opt/postgresql && rm -rf include share/doc share/man share/info share/terminfo lib/*.a \
  && chmod -R a+rX .

FROM node:24-slim
WORKDIR /app
COPY package.json LICENSE ./
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
COPY --from=postgres /opt/postgresql /opt/postgresql
# For the embedded database and for certificates. A new volume takes over the folder's owner.
COPY --from=build --chown=1000:1000 /app/state /var/lib/belfry
ENV NODE_ENV=production \
  PATH=/app/bin:$PATH \
  BELFRY_DATA_DIR=/var/lib/belfry \
  BELFRY_POSTGRES_DIR=/opt/postgresql \
  BELFRY_HOST=0.0.0.0
# By number, so that Kubernetes can tell that it is not root. PostgreSQL needs the id to have a name,
# which the base image gives it.
USER 1000:1000
VOLUME /var/lib/belfry
EXPOSE 443 8443
# Healthy without the database too: a proxy that drops the container would answer senders with 404.
HEALTHCHECK --interval=10s --start-period=30s CMD ["node", "--eval", \
  "fetch(`http://127.0.0.1:${process.env.BELFRY_ADMIN_PORT || 9464}/readyz?exclude=postgres`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["belfry"]
CMD ["serve"]
