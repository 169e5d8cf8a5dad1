%YAML 1.1
---
openapi: 3.1.0
info:
  title: PIM Fabric
  version: "1"
  description: >-
    The state of the fabric's multicast router. The role viewer reads; changes need the role admin as well.
    Every field is always present, and null where it has no value. Later releases may add fields and enum values.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - url: /onos/pimfabric/v1
security:
  - onos: []

paths:
  /status:
    get:
      operationId: readStatus
      summary: The state of the configuration, and the size of the fabric
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        <<: &errors
          "400": {$ref: "#/components/responses/BadParameter"}
          "401": {$ref: "#/components/responses/NotSignedIn"}
          "403": {$ref: "#/components/responses/Forbidden"}
          "503": {$ref: "#/components/responses/Unavailable"}
  /topology:
    get:
      operationId: readTopology
      summary: Switches, links and interfaces
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Topology"}}}}
        <<: *errors
  /explain:
    get:
      operationId: explain
      summary: How a stream arrives, or the first thing that stops it
      parameters:
        - {name: group, in: query, required: true, schema: {type: string}, description: "An address."}
        - {name: source, in: query, schema: {type: string}, description: "If absent, a failing one first."}
        - {name: interface, in: query, schema: {type: string}, description: "If absent, a failing one first."}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Explanation"}}}}
        <<: *errors
  /interfaces:
    get:
      operationId: listInterfaces
      summary: Interfaces, with their DR and querier
      parameters: &list-parameters
        - $ref: "#/components/parameters/source"
        - $ref: "#/components/parameters/group"
        - $ref: "#/components/parameters/interface"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/InterfacePage"}}}}
        <<: *errors
  /neighbors:
    get:
      operationId: listNeighbors
      summary: PIM neighbours
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/NeighborPage"}}}}
        <<: *errors
    delete:
      operationId: clearNeighbors
      summary: Forget neighbours, until their next Hello
      parameters:
        - {name: interface, in: query, schema: {type: string}, description: "If absent, on every interface."}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        <<: *errors
  /groups:
    get:
      operationId: listGroups
      summary: IGMP and MLD memberships
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/GroupPage"}}}}
        <<: *errors
    delete:
      operationId: clearGroups
      summary: Forget the memberships that hosts reported
      parameters:
        - {name: group, in: query, schema: {type: string}, description: "An address. If absent, every group."}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        <<: *errors
  /rps:
    get:
      operationId: listRps
      summary: Group ranges and their RPs
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RpPage"}}}}
        <<: *errors
    delete:
      operationId: clearRps
      summary: Forget the RPs and BSRs that were learned, until they are next announced
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        <<: *errors
  /bsrs:
    get:
      operationId: listBsrs
      summary: The bootstrap router of each scope
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/BsrPage"}}}}
        <<: *errors
  /routes:
    get:
      operationId: listRoutes
      summary: Multicast routes, in order of group
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RoutePage"}}}}
        <<: *errors
    delete:
      operationId: clearRoutes
      summary: Forget routes
      parameters:
        - {name: group, in: query, schema: {type: string}, description: "An address. If absent, every group."}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        <<: *errors
  /trees:
    get:
      operationId: listTrees
      summary: Trees in the switches
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/TreePage"}}}}
        <<: *errors
  /events:
    get:
      operationId: listEvents
      summary: State changes with their causes, oldest first
      description: Without `after`, the newest events. With it, those after that sequence number.
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/EventPage"}}}}
        <<: *errors
  /counters:
    get:
      operationId: listCounters
      summary: Messages received, sent and dropped
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/CounterPage"}}}}
        <<: *errors
    delete:
      operationId: clearCounters
      summary: Set the counters to zero
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        <<: *errors
  /limits:
    get:
      operationId: listLimits
      summary: How much of each limit is in use, and what it has refused
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/LimitPage"}}}}
        <<: *errors
  /joins:
    get:
      operationId: listJoins
      summary: Static joins
      parameters: *list-parameters
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/JoinPage"}}}}
        <<: *errors
    post:
      operationId: addJoin
      summary: Forward a group to an interface as if a host there had joined
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewJoin"}}}
      responses:
        "200": {description: Was there, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        "201": {description: Added, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        "415": {$ref: "#/components/responses/NotJson"}
        <<: *errors
    delete:
      operationId: removeJoin
      summary: Remove a static join that an operator added
      parameters:
        - {name: interface, in: query, required: true, schema: {type: string}, description: "A name."}
        - {name: group, in: query, required: true, schema: {type: string}, description: "An address."}
        - {name: source, in: query, schema: {type: string}, description: "If absent, the join for any source."}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        <<: *errors
  /metrics:
    get:
      operationId: readMetrics
      summary: Metrics in Prometheus's text format
      responses:
        "200": {description: OK, content: {text/plain: {schema: {type: string}}}}
        <<: *errors
  /openapi.json:
    get:
      operationId: readDescription
      summary: This description
      responses:
        "200": {description: OK, content: {application/json: {schema: {type: object}}}}
        <<: *errors

components:
  securitySchemes:
    onos: {type: http, scheme: basic, description: A user of ONOS.}

  # A list ignores a filter that its rows have no field for. An empty value counts as absent.
  parameters:
    source: {name: source, in: query, schema: {type: string}, description: "An address, a prefix, or * for (*,G)."}
    group: {name: group, in: query, schema: {type: string}, description: An address or a prefix.}
    interface: {name: interface, in: query, schema: {type: string}, description: The name of an interface.}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
    after: {name: after, in: query, schema: {type: string}, description: The `next` of the page before.}

  responses:
    NotSignedIn:
      description: The user name or password is missing or wrong.
    BadParameter:
      description: A parameter is missing, unknown or wrong.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Forbidden:
      description: The user lacks a role.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    NotJson:
      description: The Content-Type is not application/json.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
    Unavailable:
      description: The app is starting, stopping or too busy. Ask again.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}

  schemas:
    Status:
      type: object
      required: [configuration, cluster, interfaces, neighbors, routes, switches, links, streamFlows, maxStreamFlows,
        problems]
      properties:
        configuration: {$ref: "#/components/schemas/ConfigurationStatus"}
        cluster: {$ref: "#/components/schemas/Cluster"}
        interfaces: {type: integer}
        neighbors: {type: integer}
        routes: {type: integer}
        switches: {type: integer}
        links: {type: integer}
        streamFlows: {type: integer, description: "The flows that streams have of their own, in all the switches."}
        maxStreamFlows: {type: integer, description: How many of those the controller may hold.}
        problems: {type: array, items: {$ref: "#/components/schemas/SwitchProblem"}}
    SwitchProblem:
      type: object
      required: [kind, device, name, message]
      properties:
        kind: {type: string, enum: [unused, refusal, full, lack]}
        device: {type: [string, "null"], description: Null if it is the controller that is full.}
        name: {type: [string, "null"]}
        message: {type: string, description: A sentence that names the switch and the cause.}
    UnusedSwitch:
      type: object
      required: [device, name, reason]
      properties:
        device: {type: string}
        name: {type: [string, "null"]}
        reason: {type: string}
    Cluster:
      type: object
      description: The leader runs the protocol. Any other node passes requests on to it.
      required: [node, leader, nodes]
      properties:
        node: {type: string, description: The node that was asked.}
        leader: {type: [string, "null"]}
        nodes: {type: array, items: {type: string}}
    ConfigurationStatus:
      type: object
      description: After a refusal, the configuration of appliedAt goes on running.
      required: [state, appliedAt, refusedAt, errors, warnings]
      properties:
        state: {type: string, enum: [none, applied, refused]}
        appliedAt: {type: [string, "null"], format: date-time}
        refusedAt: {type: [string, "null"], format: date-time}
        errors: {type: array, items: {$ref: "#/components/schemas/Problem"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/Problem"}}
    Problem:
      type: object
      required: [path, value, message, mend]
      properties:
        path: {type: string}
        value: {type: [string, "null"]}
        message: {type: string}
        mend: {type: string}
    Interface:
      type: object
      description: One row for each interface and address family.
      required: [name, family, device, port, vlan, mac, addresses, up, dr, isDr, drPriority, querier, neighbors,
        helloIntervalSeconds, membership, boundaries]
      properties:
        name: {type: string}
        family: {type: string, enum: [ipv4, ipv6]}
        device: {type: string}
        port: {type: integer}
        vlan: {type: [integer, "null"]}
        mac: {type: string}
        addresses: {type: array, items: {type: string}}
        up: {type: boolean}
        dr: {type: [string, "null"]}
        isDr: {type: boolean}
        drPriority: {type: integer}
        querier: {type: [string, "null"]}
        neighbors: {type: integer}
        helloIntervalSeconds: {type: integer}
        membership: {type: string, enum: [igmpv1, igmpv2, igmpv3, mldv1, mldv2, "off"]}
        boundaries: {type: array, items: {type: string}}
    Neighbor:
      type: object
      required: [interface, address, secondaryAddresses, uptimeSeconds, expiresSeconds, drPriority, generationId,
        isDr, stateRefresh]
      properties:
        interface: {type: string}
        address: {type: string}
        secondaryAddresses: {type: array, items: {type: string}}
        uptimeSeconds: {type: integer}
        expiresSeconds: {type: [integer, "null"]}
        drPriority: {type: [integer, "null"]}
        generationId: {type: [integer, "null"]}
        isDr: {type: boolean}
        stateRefresh: {type: boolean}
    Group:
      type: object
      required: [interface, group, mode, sources, origin, version, lastReporter, hosts, uptimeSeconds,
        expiresSeconds, ignoredBecause]
      properties:
        interface: {type: string}
        group: {type: string}
        mode: {type: string, enum: [include, exclude]}
        sources: {type: array, items: {type: string}}
        origin: {type: string, enum: [host, static, ssm-mapping]}
        version: {type: [integer, "null"]}
        lastReporter: {type: [string, "null"]}
        hosts: {type: array, items: {type: string}, description: The hosts that are known to want it.}
        uptimeSeconds: {type: integer}
        expiresSeconds: {type: [integer, "null"]}
        ignoredBecause: {type: [string, "null"]}
    Rp:
      type: object
      required: [groups, address, origin, priority, learnedFrom, local, rpfInterface, rpfNeighbor, elected,
        uptimeSeconds, expiresSeconds]
      properties:
        groups: {type: string}
        address: {type: string}
        origin: {type: string, enum: [static, bsr, auto-rp, embedded]}
        priority: {type: integer}
        learnedFrom: {type: [string, "null"]}
        local: {type: boolean, description: The fabric is this RP.}
        rpfInterface: {type: [string, "null"]}
        rpfNeighbor: {type: [string, "null"]}
        elected: {type: [boolean, "null"], description: "Whether this is RP(G), if the filter is one group."}
        uptimeSeconds: {type: integer}
        expiresSeconds: {type: [integer, "null"]}
    Bsr:
      type: object
      required: [scope, state, address, priority, hashMaskLength, expiresSeconds]
      properties:
        scope: {type: string}
        state: {type: string}
        address: {type: [string, "null"]}
        priority: {type: integer}
        hashMaskLength: {type: integer}
        expiresSeconds: {type: [integer, "null"]}
    Route:
      type: object
      required: [source, group, mode, rp, flags, uptimeSeconds, expiresSeconds, iif, rpfNeighbor, upstream, register,
        tree, oifs, asserts, packets, packetsPerSecond, bitsPerSecond, idleSeconds]
      properties:
        source: {type: [string, "null"], description: "Null for (*,G) and (*,*,RP)."}
        group: {type: [string, "null"], description: "Null for (*,*,RP)."}
        mode: {type: string, enum: [ssm, sparse, dense]}
        rp: {type: [string, "null"]}
        flags: {type: string, description: The letters that pimfabric-mroute prints.}
        uptimeSeconds: {type: integer}
        expiresSeconds: {type: [integer, "null"]}
        iif: {type: [string, "null"]}
        rpfNeighbor: {type: [string, "null"]}
        upstream: {type: string, enum: [not-joined, joined, forwarding, pruned, ack-pending]}
        register: {type: string, enum: [no-info, join, join-pending, prune]}
        tree: {type: [string, "null"], enum: [source, shared, dense, null]}
        oifs: {type: array, items: {$ref: "#/components/schemas/Oif"}}
        asserts: {type: array, items: {$ref: "#/components/schemas/Assert"}}
        packets: {type: integer}
        packetsPerSecond: {type: integer}
        bitsPerSecond: {type: integer}
        idleSeconds: {type: [integer, "null"]}
    Oif:
      type: object
      required: [interface, reason, state, forwarding, uptimeSeconds, expiresSeconds]
      properties:
        interface: {type: string}
        reason: {type: string, enum: [join, shared-join, rp-join, member, static-join, dense-neighbor]}
        state:
          type: string
          enum: [forwarding, prune-pending, pruned, excluded, lost-assert, not-dr, boundary, ttl-threshold, incoming]
        forwarding: {type: boolean}
        uptimeSeconds: {type: integer}
        expiresSeconds: {type: [integer, "null"]}
    Assert:
      type: object
      required: [interface, won, winner, sharedTree, preference, metric, expiresSeconds]
      properties:
        interface: {type: string}
        won: {type: boolean}
        winner: {type: string}
        sharedTree: {type: boolean}
        preference: {type: integer}
        metric: {type: integer}
        expiresSeconds: {type: [integer, "null"]}
    Tree:
      type: object
      description: The way of one stream through the switches. Links point the way that packets go.
      required: [source, group, kind, ingress, egress, links, switches, backups, installed, packetsPerSecond,
        bitsPerSecond, bookedBitsPerSecond]
      properties:
        source: {type: string}
        group: {type: string}
        kind: {type: string, enum: [source, shared, dense]}
        ingress: {oneOf: [{$ref: "#/components/schemas/Ingress"}, {type: "null"}]}
        egress: {type: array, items: {$ref: "#/components/schemas/Egress"}}
        links: {type: array, items: {$ref: "#/components/schemas/Link"}}
        switches: {type: array, items: {$ref: "#/components/schemas/Hop"}}
        backups: {type: array, items: {$ref: "#/components/schemas/Backup"}}
        installed: {type: boolean, description: Every switch has its rule.}
        bookedBitsPerSecond: {type: integer, description: Zero if no policy covers the stream.}
        packetsPerSecond: {type: integer}
        bitsPerSecond: {type: integer}
    Backup:
      type: object
      description: The links that the switches take by themselves when a link of the tree fails, or the switch behind it.
      required: [protects, links]
      properties:
        protects: {$ref: "#/components/schemas/Link"}
        links: {type: array, items: {$ref: "#/components/schemas/Link"}}
    Ingress:
      type: object
      required: [interface, device, port]
      properties:
        interface: {type: string}
        device: {type: string}
        port: {type: integer}
    Egress:
      type: object
      required: [interface, device, port, reached, refusedBecause, goesWithout]
      properties:
        interface: {type: string}
        device: {type: string}
        port: {type: integer}
        reached: {type: boolean, description: "False if no path, or none with room, leads there."}
        refusedBecause: {type: [string, "null"], description: "Names what is full, or what a switch cannot do."}
        goesWithout: {type: array, items: {type: string}, description: The rewrites that no switch could make.}
    Hop:
      type: object
      required: [device, inPort, outPorts, installed, problem]
      properties:
        device: {type: string}
        inPort: {type: integer}
        outPorts: {type: array, items: {type: integer}}
        installed: {type: boolean}
        problem: {type: [string, "null"]}
    Link:
      type: object
      required: [from, to]
      properties:
        from: {$ref: "#/components/schemas/Place"}
        to: {$ref: "#/components/schemas/Place"}
    Place:
      type: object
      required: [device, port]
      properties:
        device: {type: string}
        port: {type: integer}
    Topology:
      type: object
      description: Each direction of a link is a row.
      required: [switches, unusedSwitches, links, interfaces]
      properties:
        switches: {type: array, items: {$ref: "#/components/schemas/Switch"}}
        unusedSwitches: {type: array, items: {$ref: "#/components/schemas/UnusedSwitch"}}
        links: {type: array, items: {$ref: "#/components/schemas/LoadedLink"}}
        interfaces: {type: array, items: {$ref: "#/components/schemas/Edge"}}
    LoadedLink:
      type: object
      required: [from, to, suspected, capacityBitsPerSecond, bookedBitsPerSecond]
      properties:
        suspected: {type: boolean, description: "It seems to carry nothing, and is used only if there is no other way."}
        from: {$ref: "#/components/schemas/Place"}
        to: {$ref: "#/components/schemas/Place"}
        capacityBitsPerSecond: {type: [integer, "null"], description: Out of the port; null if not known.}
        bookedBitsPerSecond: {type: integer}
    Switch:
      type: object
      required: [device, name, reachable, driver, pipeline, lacks, problems, flows, groups, meters]
      properties:
        device: {type: string}
        name: {type: [string, "null"]}
        reachable: {type: boolean, description: "If false, the switch is presumed to forward as it was last told."}
        driver: {type: string, description: "The driver that ONOS has given the switch, or unknown if it has not connected yet."}
        pipeline: {type: string, enum: [openflow, one-table, ofdpa], description: The best that it can run.}
        lacks:
          type: array
          description: What the app does without. More may be added.
          items:
            type: string
            enum: [flows, meters, tables, groups, group-with-goto, fast-failover, group-chaining, ttl-decrement,
              mac-rewrite, vlan-rewrite, group-ttl-decrement, group-mac-rewrite, group-vlan-rewrite, several-outputs,
              rewrites-between-outputs, in-port, group-in-port, target-match, ipv6]
        problems: {type: array, items: {type: string}, description: "What it refuses, has no room for, or lacks."}
        flows: {type: integer, description: "The app's entries in the switch, as are the next two."}
        groups: {type: integer}
        meters: {type: integer}
    Edge:
      type: object
      required: [name, device, port, vlan, up, addresses, neighbors, capacityBitsPerSecond, bookedBitsPerSecond]
      properties:
        name: {type: string}
        device: {type: string}
        port: {type: integer}
        vlan: {type: [integer, "null"]}
        up: {type: boolean}
        addresses: {type: array, items: {type: string}}
        neighbors: {type: array, items: {type: string}}
        capacityBitsPerSecond: {type: [integer, "null"], description: Out of the port; null if not known.}
        bookedBitsPerSecond: {type: integer}
    Event:
      type: object
      required: [sequence, time, kind, interface, source, group, change, cause]
      properties:
        sequence: {type: integer}
        time: {type: string, format: date-time}
        kind:
          type: string
          enum: [interface, neighbor, dr, querier, membership, rp, downstream, upstream, assert, register, forwarding,
            limit]
        interface: {type: [string, "null"]}
        source: {type: [string, "null"]}
        group: {type: [string, "null"]}
        change: {type: string}
        cause: {type: string}
    Counter:
      type: object
      required: [interface, family, kind, name, count]
      properties:
        interface: {type: [string, "null"]}
        family: {type: [string, "null"], enum: [ipv4, ipv6, null]}
        kind: {type: string, enum: [received, sent, dropped, data-plane]}
        name: {type: string}
        count: {type: integer}
    Limit:
      type: object
      required: [interface, family, kind, used, limit, refused, lastRefusedSeconds]
      properties:
        interface: {type: [string, "null"], description: Null for a limit of the whole router.}
        family: {type: string, enum: [ipv4, ipv6]}
        kind:
          type: string
          enum: [routes, unwanted-streams, memberships, tracked-hosts, neighbors, registers, rp-mappings,
            bootstrap-entries, scope-zones]
        used: {type: integer}
        limit: {type: integer}
        refused: {type: integer}
        lastRefusedSeconds: {type: [integer, "null"], description: How long ago.}
    Join:
      type: object
      required: [interface, source, group, origin, active]
      properties:
        interface: {type: string}
        source: {type: [string, "null"]}
        group: {type: string}
        origin: {type: string, enum: [configuration, operator]}
        active: {type: boolean, description: False if its interface is no longer configured.}
    Explanation:
      type: object
      description: The steps end at the first that is not ok.
      required: [source, group, interface, arrives, verdict, summary, advice, steps]
      properties:
        source: {type: [string, "null"]}
        group: {type: string}
        interface: {type: [string, "null"]}
        arrives: {type: boolean}
        verdict: {type: string, description: A code such as arrives or no-rp. More may be added.}
        summary: {type: string}
        advice: {type: [string, "null"]}
        steps: {type: array, items: {$ref: "#/components/schemas/Step"}}
    Step:
      type: object
      required: [check, ok, text]
      properties:
        check:
          type: string
          enum: [interface, group, boundary, membership, dr, rp, rpf, upstream, assert, limits, switches, traffic]
        ok: {type: boolean}
        text: {type: string}
    Outcome:
      type: object
      required: [changed, message]
      properties:
        changed: {type: boolean}
        message: {type: string}
    Error:
      type: object
      required: [code, message, parameter]
      properties:
        code: {type: integer}
        message: {type: string}
        parameter: {type: [string, "null"], description: "With code 400, the parameter at fault."}
    NewJoin:
      type: object
      required: [interface, group]
      additionalProperties: false
      properties:
        interface: {type: string}
        group: {type: string}
        source: {type: [string, "null"], description: "If absent, any source."}
    Next: {type: [string, "null"], description: Pass it as `after` to get the next page. Null on the last.}
    InterfacePage:
      type: object
      required: [interfaces, next]
      properties:
        interfaces: {type: array, items: {$ref: "#/components/schemas/Interface"}}
        next: {$ref: "#/components/schemas/Next"}
    NeighborPage:
      type: object
      required: [neighbors, next]
      properties:
        neighbors: {type: array, items: {$ref: "#/components/schemas/Neighbor"}}
        next: {$ref: "#/components/schemas/Next"}
    GroupPage:
      type: object
      required: [groups, next]
      properties:
        groups: {type: array, items: {$ref: "#/components/schemas/Group"}}
        next: {$ref: "#/components/schemas/Next"}
    RpPage:
      type: object
      required: [rps, next]
      properties:
        rps: {type: array, items: {$ref: "#/components/schemas/Rp"}}
        next: {$ref: "#/components/schemas/Next"}
    BsrPage:
      type: object
      required: [bsrs, next]
      properties:
        bsrs: {type: array, items: {$ref: "#/components/schemas/Bsr"}}
        next: {$ref: "#/components/schemas/Next"}
    RoutePage:
      type: object
      required: [routes, next]
      properties:
        routes: {type: array, items: {$ref: "#/components/schemas/Route"}}
        next: {$ref: "#/components/schemas/Next"}
    TreePage:
      type: object
      required: [trees, next]
      properties:
        trees: {type: array, items: {$ref: "#/components/schemas/Tree"}}
        next: {$ref: "#/components/schemas/Next"}
    EventPage:
      type: object
      required: [events, next, last]
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/Event"}}
        next: {$ref: "#/components/schemas/Next"}
        last: {type: integer, description: Pass it as `after` to get what happens from now on.}
    CounterPage:
      type: object
      required: [counters, next]
      properties:
        counters: {type: array, items: {$ref: "#/components/schemas/Counter"}}
        next: {$ref: "#/components/schemas/Next"}
    LimitPage:
      type: object
      required: [limits, next]
      properties:
        limits: {type: array, items: {$ref: "#/components/schemas/Limit"}}
        next: {$ref: "#/components/schemas/Next"}
    JoinPage:
      type: object
      required: [joins, next]
      properties:
        joins: {type: array, items: {$ref: "#/components/schemas/Join"}}
        next: {$ref: "#/components/schemas/Next"}
