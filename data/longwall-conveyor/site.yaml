# Gupta and Kumar's case study: see SOURCE.txt. The conveyor runs 16.5 hours a day.
name: Longwall conveyor
currency: INR
fault_trees:
  - name: Belt conveyor
    top: The conveyor stops
    gates:
      The conveyor stops: {or: [CCAU, CBEL, CBSC, CDDR, CEMO, CCFD, CFCP, CGBX, CIDA, CCWS]}
    improve: maintain
    times: [16.5, 33, 49.5, 66, 82.5, 99, 115.5, 132]
    events:
      CCAU: {label: Adjustable unit, weibull: {scale: 1799.25, shape: 0.992493}, failures: 6, cost: 142500}
      CBEL: {label: Belt, weibull: {scale: 1049.78, shape: 0.619651}, failures: 15, cost: 702090}
      CBSC: {label: Belt scraper, weibull: {scale: 688.829, shape: 1.456}, failures: 11, cost: 1392000}
      CDDR: {label: Drive drum, weibull: {scale: 1048.572, shape: 0.88379}, failures: 11, cost: 1827000}
      CEMO: {label: Electric motor, weibull: {scale: 795.585, shape: 1.255}, failures: 11, cost: 2296800}
      CCFD: {label: Fixed drum, weibull: {scale: 1052.76, shape: 0.991558}, failures: 11, cost: 780100}
      CFCP: {label: Fluid coupling, weibull: {scale: 2318.343, shape: 0.7983}, failures: 7, cost: 548100}
      CGBX: {label: Gearbox, weibull: {scale: 4661.71, shape: 0.709478}, failures: 5, cost: 9604800}
      CIDA: {label: Idler, weibull: {scale: 2341.764, shape: 1.0345}, failures: 4, cost: 170700}
      CCWS: {label: Winch section, weibull: {scale: 7871.672, shape: 1.2777}, failures: 1, cost: 50000}
