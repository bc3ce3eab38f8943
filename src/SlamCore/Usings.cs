global using PlanarGraph = SlamBench.Model.FactorGraph<
    SlamBench.Geometry.Pose2, SlamBench.Geometry.Point2, SlamBench.Model.PoseEdge, SlamBench.Model.Sighting>;
global using SpatialGraph = SlamBench.Model.FactorGraph<
    SlamBench.Geometry.Pose3, SlamBench.Geometry.Point3, SlamBench.Model.PoseEdge3, SlamBench.Model.Sighting3>;
