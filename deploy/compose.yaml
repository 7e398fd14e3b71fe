# Four validators on one machine, with their APIs on 127.0.0.1:3001 to 3004. They share one volume,
# which holds all their keys, and the genesis funds the public test accounts.
name: hl-replica

x-node: &node
  build: ..
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: [no-new-privileges:true]
  volumes: [chain:/data]

x-validator: &validator
  <<: *node
  # Docker cannot tell a halt from a crash, and each try at a halted block writes a dump.
  restart: on-failure:5
  stop_grace_period: 1m
  depends_on:
    init:
      condition: service_completed_successfully

services:
  init:
    <<: *node
    network_mode: none
    entrypoint: [sh, -c]
    command:
      - >-
        test -e /data/node-3/hl/genesis.json ||
        hl-replica init /data --address 172.28.0.10 172.28.0.11 172.28.0.12 172.28.0.13

  validator-0:
    <<: *validator
    command: run-validator --home /data/node-0 --host 0.0.0.0 --gossip-host 172.28.0.10
    ports: ["127.0.0.1:3001:3001"]
    networks:
      peers:
        ipv4_address: 172.28.0.10

  validator-1:
    <<: *validator
    command: run-validator --home /data/node-1 --host 0.0.0.0 --gossip-host 172.28.0.11
    ports: ["127.0.0.1:3002:3001"]
    networks:
      peers:
        ipv4_address: 172.28.0.11

  validator-2:
    <<: *validator
    command: run-validator --home /data/node-2 --host 0.0.0.0 --gossip-host 172.28.0.12
    ports: ["127.0.0.1:3003:3001"]
    networks:
      peers:
        ipv4_address: 172.28.0.12

  validator-3:
    <<: *validator
    command: run-validator --home /data/node-3 --host 0.0.0.0 --gossip-host 172.28.0.13
    ports: ["127.0.0.1:3004:3001"]
    networks:
      peers:
        ipv4_address: 172.28.0.13

# Config files name peers by address, so each has a fixed one.
networks:
  peers:
    ipam:
      config:
        - subnet: 172.28.0.0/24

volumes:
  chain:
