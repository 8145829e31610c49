"""The questions on ideas in lesson 12. Each wrong letter is a common belief."""

from pcalab.exercises.machinery.answers import Choice
from pcalab.exercises.machinery.feedback import Exercise

EXERCISES = {
    "uncentered": Exercise(
        Choice(
            "b",
            {
                "a": "Without centering, every distance is measured from the origin. Which is larger here: the "
                "distance from the origin to the cloud, or the length of the cloud?",
                "c": "The counts differ by 20 at most, but they are all about 100 away from zero. Without centering, "
                "that 100 matters much more than the variances.",
            },
        ),
        ["Draw the origin, and a small cloud of points far away from it. The axis must pass through the origin."],
        "Seen from the origin, all the samples lie in nearly the same direction. So the first axis points toward "
        "their mean, and it says nothing about the shape of the cloud. Lesson 01 has a picture of this.",
    ),
    "two_programs": Exercise(
        Choice(
            "c",
            {
                "a": "A mistake is unlikely to change both eigenvalues by the same factor. Compute 45 / 50 and 9 / 10.",
                "b": "Two standardized variables have a total variance of 2, so their eigenvalues would add up to 2.",
                "d": "Any pair of axes at a right angle has the same total variance. But these totals are 60 and 54.",
            },
        ),
        ["Divide 45 by 50, and 9 by 10. How is the result related to the number of samples?"],
        "The first program divides the sums of squares by n − 1, which is 9. The second divides them by n, which is "
        "10. So its eigenvalues are 9/10 as large. Both programs are right, and they give the same axes and scores.",
    ),
    "what_lambda_is": Exercise(
        Choice(
            "a",
            {
                "b": "Every eigenvector is rescaled to length 1. It gives only the direction of the axis.",
                "c": "The outermost shadows are at −15 and 15, so their distance is 30. The eigenvalue depends on all "
                "five quadrats.",
                "d": "The eigenvalue also describes the cloud. In lesson 03, turn the line to 37°, and read the "
                "numbers under the picture.",
            },
        ),
        ["In lesson 03 you turned a line to make one number as large as possible. Which number was it?"],
        "The shadows are at −15, −5, 0, 5 and 15. The squares of these positions add up to 500. So their variance is "
        "500 / 4 = 125.",
    ),
    "mirror_image": Exercise(
        Choice(
            "b",
            {
                "a": "PCA looks only for the line with the largest variance. The variance does not change when every "
                "score changes its sign.",
                "c": "Compare the distances between the quadrats in the two maps. Is any distance different?",
            },
        ),
        ["Draw the directions (0.8, 0.6) and (−0.8, −0.6). Do they lie on different lines?"],
        "Your friend's program flipped PC1: its weights are (−0.8, −0.6). A flipped eigenvector is equally correct. On "
        "your friend's map, a high score simply means that the quadrat has few plants.",
    ),
    "axes_of_a_wide_table": Exercise(
        Choice(
            "c",
            {
                "a": "C has 30 eigenvalues, but most of them are zero. How many axes do you need for two points? How "
                "many do you need for three points?",
                "b": "Two points lie on one line, so they need only one axis. Three points lie in one plane, so they "
                "need only two axes. Continue this pattern.",
                "d": "Three points always lie in one plane. But the fourth point can lie outside that plane.",
            },
        ),
        ["Give the glass box four columns. Count the eigenvalues above zero with two rows, and then with three rows."],
        "Two points need one axis, three points need two axes, and four points need three axes. In general, n samples "
        "have at most n − 1 axes with any variance, even if there are many more variables.",
    ),
    "pc1_or_regression": Exercise(
        Choice(
            "a",
            {
                "b": "That happens only when all the points lie on one straight line. In which direction does the "
                "regression line measure its misses (residuals), before and after the swap?",
                "c": "After the swap, the regression line predicts the other variable, so it has a different job. "
                "Does PC1 depend on which variable comes first?",
            },
        ),
        ["Which of the two lines treats both variables in the same way?"],
        "PC1 measures each miss (residual) at a right angle to the line, so the order of the columns does not matter. "
        "The regression line measures each miss along the variable that it predicts, and the swap changes that "
        "variable.",
    ),
    "what_pc1_keeps": Exercise(
        Choice(
            "b",
            {
                "a": "PCA does not choose one of the columns. Compute one score by hand, and see which counts you use.",
                "c": "The weights are not percentages. They give the direction of the axis: 0.8 to the right for "
                "every 0.6 up.",
            },
        ),
        ["Click a score in the glass box above, and read how it is calculated."],
        "The scores are a new variable. Each score is 0.8 times the centered daisy count, plus 0.6 times the centered "
        "clover count. So you still have to count both species.",
    ),
    "whether_to_standardize": Exercise(
        Choice(
            "a",
            {
                "b": "Without standardizing, PC1 of the penguins is almost only body mass, because mass is in grams. "
                "Is that still so when every column has a variance of 1?",
                "c": "Imagine a spectrum in which some wavelengths hold only very weak noise. How large is the "
                "variance of that noise after standardizing?",
            },
        ),
        ["After standardizing, every column has a variance of 1, whatever it contains."],
        "Standardizing helps when the units differ, because it gives every column the same variance. But a column "
        "that holds only noise also gets that variance, and then it can change the axes.",
    ),
    "horseshoe_and_arrows": Exercise(
        Choice(
            "c",
            {
                "a": "Suppose that each species is most common at its own height on the hill. Then this one gradient "
                "already gives a horseshoe.",
                "b": "The biplot shows only two axes. The two arrows can point in opposite directions on PC3, "
                "especially if they look short in the biplot.",
            },
        ),
        ["In lesson 07, how many gradients made the horseshoe? And which axes does a biplot leave out?"],
        "One gradient is enough to give a horseshoe. Two arrows that look close can be far apart on a later axis, so "
        "their species need not be correlated. Look at the table itself before you draw either conclusion.",
    ),
    "real_axes": Exercise(
        Choice(
            "c",
            {
                "a": "The eigenvalues of a standardized table have a mean of 1. So the largest eigenvalue is above 1 "
                "even for random numbers.",
                "b": "PC1 is the direction with the largest variance, and the groups are not used to find it. Imagine "
                "two long clouds that lie side by side. Which axis separates them?",
            },
        ),
        ["What does a table of random numbers give? And does the calculation of PC1 use the groups?"],
        "Random tables of this size often have a first eigenvalue of 1.6 or more, so use parallel analysis to judge "
        "PC1. The groups may still differ, so look for them on the later axes too.",
    ),
}
