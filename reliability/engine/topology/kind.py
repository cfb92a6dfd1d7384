from reliability.engine.kind import Kind
from reliability.engine.topology.document import Topology
from reliability.engine.topology.evaluation import evaluate_topology
from reliability.engine.topology.result import TopologyResult

TOPOLOGY = Kind(Topology, TopologyResult, evaluate_topology)
