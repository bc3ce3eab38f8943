using SlamBench.Contestants;

namespace SlamBench.Tests;

public class SelfReportTests
{
    [Theory]
    [InlineData("{\"converged\": 0}", false)]
    [InlineData("{\"converged\": 1.0}", true)]
    [InlineData("{\"converged\": \"false\"}", false)]
    [InlineData("{\"Converged\": \" True \"}", true)]
    [InlineData("{\"converged\": \"no\",}", false)]
    [InlineData("log\r\n{\r\n  \"cost\": {\"a\": [1]},\r\n  \"converged\": false\r\n}\r\nbye", false)]
    [InlineData("....{\"converged\": false}", false)]
    [InlineData("{\"summary\": {\"converged\": false}}", false)]
    [InlineData("{\"converged\": false}\n{\"seconds\": 1}", false)]
    [InlineData("{\"converged\": false, \"seconds\": 0}\n{\"converged\": true, \"seconds\": 1}", true)]
    [InlineData("{\"seconds\": nan}\n{\"converged\": true}", true)]
    [InlineData("{\"converged\": true, \"stages\": [{\"converged\": false}]}", true)]
    [InlineData("{\"converged\": null}", null)]
    [InlineData("{not json\nconverged: no", null)]
    public void What_is_clearly_meant_is_read(string output, bool? converged) =>
        Assert.Equal(converged, SelfReport.In(output).Converged);

    [Fact]
    public void Numbers_may_be_quoted_or_spelt_as_reals()
    {
        var report = SelfReport.In("""{"seconds": "2.5e-1", "iterations": 7.0, "factorisations": "9", "rejected": [3, "5"]}""");

        Assert.Equal((0.25, 7, 9), (report.Seconds, report.Iterations, report.Factorizations));
        Assert.Equal([3, 5], report.RejectedLines!);
    }

    [Fact]
    public void A_time_may_pass_the_life_of_its_process_only_by_a_coarse_clock()
    {
        var report = SelfReport.In("""{"seconds": 0.12}""");

        Assert.Equal(0.12, report.Within(0.1).Seconds);
        Assert.Contains("lasted only 0.06 s", Assert.Throws<InputException>(() => report.Within(0.06)).Message);
        Assert.Equal(109, SelfReport.In("""{"seconds": 109}""").Within(100).Seconds);
        Assert.Throws<InputException>(() => SelfReport.In("""{"seconds": 111}""").Within(100));
    }

    [Fact]
    public void A_setting_in_a_line_of_log_is_no_report()
    {
        Assert.Null(SelfReport.In("limits: {\"seconds\": 60}").Seconds);
        Assert.Equal(2, SelfReport.In("result: {\"seconds\": 2, \"iterations\": 3}").Seconds);
    }

    [Theory]
    [InlineData("{\"seconds\": 0}", "gives seconds as '0', not a microsecond or more")]
    [InlineData("{\"seconds\": 1e-30}", "not a microsecond or more")]
    [InlineData("{\"seconds\": 1e999}", "seconds")]
    [InlineData("{\"seconds\": -1}", "seconds")]
    [InlineData("{\"seconds\": \"NaN\"}", "seconds")]
    [InlineData("{\"seconds\": \"0,5\"}", "seconds")]
    [InlineData("{\"iterations\": 2.5}", "iterations")]
    [InlineData("{\"factorizations\": -4}", "factorizations")]
    [InlineData("{\"converged\": 2}", "converged")]
    [InlineData("{\"converged\": \"maybe\"}", "converged")]
    [InlineData("{\"rejected\": 12}", "rejected")]
    [InlineData("{\"rejected\": [1, true]}", "rejected")]
    [InlineData("{'converged': False}", "not valid JSON")]
    [InlineData("{\"chi2\": nan, \"converged\": false}", "not valid JSON")]
    [InlineData("{\n \"iterations\": 3,\n \"conver", "not valid JSON")]
    public void Anything_else_is_an_error(string output, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => SelfReport.In(output)).Message);
}
