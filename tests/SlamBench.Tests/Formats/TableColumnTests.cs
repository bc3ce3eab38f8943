using SlamBench.Scoring;

namespace SlamBench.Tests;

public class TableColumnTests
{
    /// <summary>A third of a turn about (1, 1, −1), which takes x to −z, y to x and z to −y.</summary>
    private const string Xyzw = "0.5 0.5 -0.5 0.5", Wxyz = "0.5 0.5 0.5 -0.5", Matrix = "0 1 0 1 0 0 -1 2 -1 0 0 3";

    private const string Nanoseconds = "1600000000250000000";
    private const string Straight = "0 0 0 0\n1 1 0 0\n";

    [Theory]
    [InlineData("", $"1 2 3 {Xyzw}")]
    [InlineData("", Matrix)]
    [InlineData("", $"{Matrix} 0 0 0 1")]
    [InlineData("", $"{Nanoseconds} {Matrix}")]
    [InlineData("", $"{Nanoseconds} {Matrix} 0 0 0 1")]
    [InlineData("", $"{Nanoseconds} 1 2 3 {Wxyz} 0 0 0 0 0 0 0 0 0")]
    [InlineData("qw qx qy qz tx ty tz", $"{Wxyz} 1 2 3")]
    [InlineData("PosX PosY PosZ RotW RotX RotY RotZ", $"1 2 3 {Wxyz}")]
    [InlineData("x_w y_w z_w w q_x q_y q_z", $"1 2 3 {Wxyz}")]
    [InlineData("w_x w_y w_z x y z qx qy qz qw", $"9 9 9 1 2 3 {Xyzw}")]
    [InlineData("b_x b_y p_WB_x p_WB_y p_WB_z q_WB_w q_WB_x q_WB_y q_WB_z", $"9 9 1 2 3 {Wxyz}")]
    [InlineData("vel_x vel_y odom_x odom_y odom_z qx qy qz qw", $"9 9 1 2 3 {Xyzw}")]
    [InlineData("angle_x angle_y x y z qx qy qz qw", $"9 9 1 2 3 {Xyzw}")]
    [InlineData("x[mm] y(cm) z_km qx qy qz qw", $"1000 200 0.003 {Xyzw}")]
    [InlineData("image east north up qx qy qz qw", $"a.png 1 2 3 {Xyzw}")]
    [InlineData("north east down qx qy qz qw", $"1 2 3 {Xyzw}")]
    [InlineData("gps_east_m gps_north_m gps_down_m qx qy qz qw", $"2 1 3 {Xyzw}")]
    [InlineData("x[in] y_feet z(yd) qx[] qy[-] qz qw", $"39.37007874016 6.56167979003 3.28083989501 {Xyzw}")]
    [InlineData("x y z roll[mrad] pitch[mrad] yaw[mrad]", "1 2 3 1570.7963268 1570.7963268 0")]
    [InlineData("x y z roll_angle pitch_angle yaw_angle", "1 2 3 1.5707963268 1.5707963268 0")]
    [InlineData("x y z yawdeg pitch(°) roll[deg]", "1 2 3 -90 90 0")]
    [InlineData("r00 r01 r02 r10 r11 r12 r20 r21 r22 x y z", "0 1 0 0 0 -1 -1 0 0 1 2 3")]
    [InlineData("T11 T21 T31 T12 T22 T32 T13 T23 T33 T14 T24 T34", "0 0 -1 1 0 0 0 -1 0 1 2 3")]
    [InlineData("r11 r12 r13 t1 r21 r22 r23 t2 r31 r32 r33 t3", Matrix)]
    public void Every_layout_gives_the_same_pose_with_any_separator(string header, string row)
    {
        foreach (var separator in (string[])[" ", "\t", ",", ", ", ";"])
        {
            foreach (var mark in (string[])["", "#", "% "])
            {
                var text = $"{mark}{header.Replace(" ", separator)}\n{row.Replace(" ", separator)}";
                AssertIsThePose(Read(text).Poses.Single());
            }
        }
    }

    [Theory]
    [InlineData($"# Format: x y z qw qx qy qz\n# metres\n1 2 3 {Wxyz}", null)]
    [InlineData($"# positions along x and y for robot\n1 2 3 {Xyzw}", null)]
    [InlineData($"# we log qw then x then y for every single pose\n1 2 3 {Xyzw}", null)]
    [InlineData($"run 7 of many\na.png 1 2 3 {Xyzw}\nb.png 1 2 3 {Xyzw}", "_,x,y,z,qx,qy,qz,qw")]
    [InlineData($"x y z qw qx qy qz\n1 2 3 {Wxyz}\nx y z qw qx qy qz\n1 2 3 {Wxyz}", null)]
    [InlineData($"# id x y z in metres\n7 1 2 3 {Xyzw}", null)]
    [InlineData($"# x is to the left of y\n1 2 3 {Xyzw}", null)]
    [InlineData("0 1 0 1\n0 0 -1 2\n-1 0 0 3\n\n1 0 0 0\n0 1 0 0\n0 0 1 0", null)]
    [InlineData("0 1 0 1\n0 0 -1 2\n-1 0 0 3\n0 0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1", null)]
    [InlineData($"x y z qx qy qz qw\n1 2 3 {Wxyz}", "x,y,z,qw,qx,qy,qz")]
    [InlineData($"a.png 1 2 3 {Xyzw} 9 9", "_,x,y,z,qx,qy,qz,qw,...")]
    [InlineData($"7 0.5 {Matrix}", "id,t,3x4")]
    [InlineData($"7 0.5 {Matrix} 0 0 0 1", "id,t,4x4")]
    public void So_do_labels_prose_stacked_matrices_and_given_columns(string text, string? columns) =>
        AssertIsThePose(Read(text, columns).Poses[0]);

    [Theory]
    [InlineData("t,x,y,z\ns,mm,mm,mm\n2.5,1000,2000,3000", null)]
    [InlineData("t x y z\n[ms] [cm] [cm] [km]\n2500 100 200 0.003", null)]
    [InlineData("t;x;y;z\nms;m;cm;mm\n2500;1;200;3000", null)]
    [InlineData("# t x y z\n# units: s mm mm mm\n2.5 1000 2000 3000", null)]
    [InlineData("id,t,x_mm,y,z,speed\n,s,mm,mm,mm,m/s\n7,2.5,1000,2000,3000,9", null)]
    [InlineData("t,x,y,z,qx,qy,qz,qw\ns,mm,mm,mm,1,1,1,1\n2.5,1000,2000,3000,0,0,0,1", null)]
    [InlineData($"s mm mm mm\n2.5 1000 2000 3000 {Xyzw}", null)]
    [InlineData("s,mm,mm,mm\n2.5,1000,2000,3000", "t,x,y,z")]
    [InlineData("s,mm,mm,mm\n2.5,100,200,300", "t,x_cm,y_cm,z_cm")]
    [InlineData("t x y z\n# seconds, millimetres\n# not in mm now\n2.5 1 2 3", null)]
    public void A_row_of_units_is_applied(string text, string? columns)
    {
        var trajectory = Read(text, columns);

        Assert.Equal([2.5], trajectory.Times!);
        Assert.Equal(0, (trajectory.Poses.Single().Position - new Point3(1, 2, 3)).Length, 1e-9);
        Assert.DoesNotContain(Parse(text, columns).Warnings, warning => warning.Contains("skipped"));
    }

    [Fact]
    public void A_row_of_units_may_give_degrees() =>
        AssertIsThePose(Read("x y z roll pitch yaw\nm m m deg deg °\n1 2 3 90 90 0").Poses.Single());

    [Theory]
    [InlineData("timestamp [ns]", "2500000000")]
    [InlineData("t_us", "2500000")]
    [InlineData("Time (ms)", "2500")]
    [InlineData("secs,nsecs", "2,500000000")]
    [InlineData("nsec,stamp,sec", "500000000,9,2")]
    [InlineData("stamp,nsec", "2,500000000")]
    [InlineData("index,time", "7,2.5")]
    [InlineData("t,s", "2.5,9")]
    [InlineData("wall_time,time", "9,2.5")]
    [InlineData("__time,/odom/header/stamp/sec,/odom/header/stamp/nanosec", "9,2,500000000")]
    public void A_time_is_in_seconds(string names, string cells) =>
        Assert.Equal([2.5], Read($"{names},x,y,yaw\n{cells},1,2,3").Times!);

    [Theory]
    [InlineData("gt_x gt_y est_x est_y\n1 2 3 4", null, "line 2: the header has both 'gt_x' and 'est_x'")]
    [InlineData("x y phi theta psi\n1 2 3 4 5", null, "both 'phi' and 'theta'")]
    [InlineData("t,x [furlong],y [furlong]\n0.5,1,2", null, "line 2: in the header's 'x [furlong]', 'furlong' is no")]
    [InlineData("x[deg] y[deg] z[m]\n1 2 3", null, "'deg' is no known unit")]
    [InlineData("x[0.1m],y[0.1m],z[0.1m]\n1,2,3", null, "'0.1m' is no known unit")]
    [InlineData("x y yaw[grad]\n1 2 3", null, "'grad' is no known unit")]
    [InlineData("x y z roll pitch yaw_deg\n1 2 3 4 5 6", null, "a unit in 'yaw_deg', but none in 'pitch'")]
    [InlineData("x y z [mm]\n1 2 3", null, "but none in 'x'")]
    [InlineData("t,x,y\ns,furlong,furlong\n1,2,3", null, "the row of units on line 2 gives 'furlong' for 'x'")]
    [InlineData("t,x_cm,y_cm\ns,mm,mm\n1,2,3", null, "'mm' for 'x_cm', which has another unit")]
    [InlineData("id name x y\nmm mm\n1 a 2 3", null, "on line 2 has 2 fields, but the line has 4")]
    [InlineData("x,y,z\nmm,mm,-\n1,2,3", null, "leaves 'z' with no unit")]
    [InlineData("s mm mm mm\n0.5 1 2 3", null, "'mm' for 'theta'")]
    [InlineData("1 2 3", "x[furlong],y,z", "does not know the unit")]
    [InlineData("time stamp x y\n1 2 3 4", null, "both 'time' and 'stamp'")]
    [InlineData("time,lat,lon,alt\n1,48.1,11.5,520", null, "line 1 names no x and y")]
    [InlineData("# time lat lon alt\n1 48.1 11.5 520", null, "line 1 names no x and y")]
    [InlineData($"# x y z qw qx qy qz\n0.5 1 2 3 {Wxyz}", null, "has 7 names, but the line has 8")]
    [InlineData("sec nsec x y\n2.5 2500000000 1 2", null, "not whole seconds")]
    [InlineData($"0 0.5 1 2 3 {Xyzw}", null, "name the columns with --columns")]
    [InlineData("0.5 1 2 3 0.1 0.2 0.3", null, "if the layout is another, name the columns")]
    [InlineData("1 0 0 0 0 1 0 0 0 0 1 0 1 2 3 1", null, "last row is not 0 0 0 1")]
    [InlineData("1 0 0 0\n0 1 0 0\n0 0 1 0\n1 0 0 0", null, "line 4: the file begins with a pose's matrix")]
    [InlineData($"1 2 3 {Xyzw}\n1 2 3 0 0 0 0", null, "line 2: the quaternion is zero")]
    [InlineData("1 2 3 4", "x,y,z", "names 3 columns, but the line has 4")]
    [InlineData("1 2 3", "t,x,y,z,...", "names 4 columns, but the line has 3")]
    [InlineData("1 2 3", "x,y,thetta", "cannot use 'thetta'")]
    [InlineData("1 2 3", "x,y,x", "--columns has both")]
    [InlineData("1 2 3", "t,x,z", "must name x and y")]
    [InlineData("VERTEX_SE2 0 1 2 3", "id,x,y,z", "have tags")]
    public void What_is_unclear_is_refused(string text, string? columns, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text, columns)).Message);

    [Theory]
    [InlineData("0 0 0 0.1\n1 1 0 0.1\n2 1 1 0.1", "does not follow the direction of travel")]
    [InlineData($"{Nanoseconds} 1 2 3 {Xyzw}", "both orders")]
    [InlineData("0.5 1 2 3 1 0 0 0", "if qw comes first")]
    [InlineData("0.5 1 2 1.05 0 0 0.1", "roll pitch yaw")]
    [InlineData($"t x y z q0 q1 q2 q3\n0.5 1 2 3 {Wxyz}", "orientation, and these are not read: 'q0'")]
    [InlineData("when x y yaw\n0.5 1 2 3", "id or time, and these are not read: 'when'")]
    [InlineData("x y z yaw\n1 2 3 0.5", "taken as zero")]
    [InlineData("x y yaw\n0 0 0\n1 0 45\n2 1 90\n2 2 180\n1 2 180", "looks like degrees")]
    [InlineData("x y z roll pitch yaw\n1 2 3 -117 4 1", "roll and pitch are read in radians")]
    [InlineData("t[min] x y yaw\n0.5 1 2 3", "'min' is no known unit")]
    [InlineData("x(furlong) y(furlong) yaw\n1 2 3", "'furlong' is no known unit")]
    [InlineData("x_in y_in yaw\n1 2 3", "'in' is no known unit")]
    [InlineData("t x y depth yaw\n0.5 1 2 3 0", "'depth' is not read")]
    [InlineData($"t x y h qx qy qz qw\n0.5 1 2 3 {Xyzw}", "'h' is not read")]
    [InlineData($"north east down qx qy qz qw\n1 2 3 {Xyzw}", "needs --align")]
    [InlineData("north east yaw\n1 2 3", "east is read as x")]
    [InlineData("# time a b c\n0.5 1 2 3", "line 1 names no x and y")]
    public void A_doubtful_reading_is_said(string text, string doubt) =>
        Assert.Contains(doubt, Assert.Single(Parse(text).Warnings));

    [Theory]
    [InlineData("0 0 0 0\n1 1 0 1.57\n2 1 1 1.57\n3 1 0 0")]
    [InlineData($"# ground truth trajectory\n0.5 1 2 3 {Xyzw}")]
    [InlineData("x y yaw\n0 0 7.85\n0 1 9.42\n-1 1 9.42")]
    [InlineData("x y yaw_deg\n0 0 720\n1 0 720\n1 1 720")]
    [InlineData("# x right y forward z down\n0.5 1 2 3 0 0 0 1")]
    [InlineData("# y x\n1 2 3")]
    [InlineData("t odom_x odom_y odom_yaw\n0.5 1 2 3")]
    [InlineData("gps_time,x,y,yaw,speed\n0.5,1,2,3,9")]
    public void A_plain_table_gets_no_warning(string text) => Assert.Empty(Parse(text).Warnings);

    [Theory]
    [InlineData("x y z\n1 2 3", true)]
    [InlineData("x y steering_angle\n1 2 3", true)]
    [InlineData("0 1 2 3 0 0 0 0", true)]
    [InlineData("0 0 0 0\n1 1 1 0", true)]
    [InlineData("VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\nVERTEX_SE3:QUAT 1 1 0 1 0 0 0 1", true)]
    [InlineData(Straight, false)]
    [InlineData("0 0 0 0\n1 1 1 0.1", false)]
    public void Positions_alone_are_told_from_poses(string text, bool isAlone) =>
        Assert.Equal(isAlone, Read(text).IsPositionsAlone);

    [Theory]
    [InlineData("id t x y\n0 10 5 0\n1 11 6 0", "id t x y\n0 11 6 0\n1 12 7 0", 1, null)]
    [InlineData("id t x y\n0 10 5 0\n1 11 6 0", "t x y\n1 9 9\n11 6 0", 1, null)]
    [InlineData("id t x y\n0 0.5 0 0\n1 0.6 1 0", Straight, 2, null)]
    [InlineData("frame_id,id,t,x,y\nmap,1,0.5,1,0\nmap,0,0.6,0,0", Straight, 2, null)]
    [InlineData("id t x y\n7 0 0 0\n8 1 1 0", Straight, 2, null)]
    [InlineData("t_ms x y\n1000 1 0", Straight, 1, null)]
    [InlineData("sec nsec x y\n0 999999999 1 0", Straight, 1, null)]
    [InlineData("seq t x y\n0 0 0 0\n0 1 1 0", Straight, 2, null)]
    [InlineData("id t x y\n0 1 0 0\n1 2 1 0", Straight, 2, "would match otherwise")]
    [InlineData("0.5 1 0 0\n0.5 2 0 0\n0.5 3 0 0", "0.5 1 0 0", 1, "are repeats")]
    public void An_index_beside_a_time_matches_the_right_poses(string estimate, string truth, int poses, string? doubt)
    {
        var match = new TrajectoryMatch(Read(estimate), Read(truth));
        var (found, actual) = match.Sides(inPlane: true);
        var error = EstimateError.Of(found, new(actual));

        Assert.Equal((poses, 0), (error.Poses, error.RmsePosition));
        Assert.Equal(doubt is null, match.Doubt is null);
        Assert.Contains(doubt ?? "", match.Doubt ?? "");
    }

    private static void AssertIsThePose(Pose3 pose)
    {
        Assert.Equal(0, (pose.Position - new Point3(1, 2, 3)).Length, 1e-9);
        Assert.Equal(0, (pose.Rotation * new Point3(1, 2, 3) - new Point3(2, -3, -1)).Length, 1e-9);
    }

    private static GraphFile Parse(string text, string? columns = null) =>
        Worlds.Parse(text, new() { VerticesOnly = true, Columns = new("--columns", columns) });

    private static Trajectory Read(string text, string? columns = null) =>
        Parse(text, columns).ToTrajectory(asTruth: false);
}
